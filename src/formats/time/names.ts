import { parseTimeUnit, type TimeUnit } from './units.js';

const TIME_WORD =
  /^(times?|timestamps?|timestamp\d|datetime|date|zeit|zeitstempel|datum|temps|tiempo|tempo|tijd|elapsed|epoch)$/;
/** Words that may stand beside a time word without changing its meaning. */
const FILLER =
  /^(in|of|stamp|utc|gmt|local|unix|rel|relative|abs|absolute|sample|since|start|axis|vector|\d+)$/;

/** Units of time that, as names, more often mean heart rate, minimum, height or a sensor. */
const OTHER_MEANING = /^(hr|min|[dh]|ps|[a-z]+ ?\d+)$/i;

export interface TimeName {
  /** False for a name such as "t" or "x", which means time only if the values rise. */
  readonly isCertain: boolean;
  readonly unit: TimeUnit | undefined;
}

/** What the name and the stated unit of a column or variable say about its holding times. */
export function parseTimeName(name: string, statedUnit = ''): TimeName | undefined {
  const words = name
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter((word) => word !== '' && !FILLER.test(word));
  const unit = parseTimeUnit(statedUnit) ?? words.map(parseTimeUnit).find(Boolean);
  const rest = words.filter((word) => !parseTimeUnit(word));
  if (rest.length > 0 && rest.every((word) => TIME_WORD.test(word)))
    return { isCertain: true, unit };
  if (statedUnit !== '' && !parseTimeUnit(statedUnit)) return undefined;
  const isHinted =
    /^(t|tm|ts)$/.test(rest.join(' ')) ||
    rest.some((word) => TIME_WORD.test(word)) ||
    (unit !== undefined && /^x?$/.test(rest.join(' ')) && !OTHER_MEANING.test(name));
  return isHinted ? { isCertain: false, unit } : undefined;
}
