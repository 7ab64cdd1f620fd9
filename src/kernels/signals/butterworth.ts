/** A band, in shares of the sample rate. An edge at 0 or at ½ is no edge. */
export interface Band {
  readonly low: number;
  readonly high: number;
}

/** (b[0] + b[1]·z⁻¹ + b[2]·z⁻²) / (1 + a[0]·z⁻¹ + a[1]·z⁻²) */
export interface Section {
  readonly b: readonly number[];
  readonly a: readonly number[];
}

/** An analogue numerator and denominator of the first or second order, constant term first. */
type Analogue = readonly [readonly number[], readonly number[]];

/**
 * A digital Butterworth filter with its −3 dB points at the band's edges. A band-pass has twice
 * the order. Sections stay stable on narrow bands, where one long polynomial does not.
 */
export function butterworth(order: number, { low, high }: Band): Section[] {
  if (low <= 0 && high >= 0.5) return [];
  const [lower, upper] = [Math.tan(Math.PI * low), Math.tan(Math.PI * high)];
  const sections: Analogue[] = [];
  // The prototype's poles are −cos θ ± j·sin θ. The most damped come first, so nothing rings early.
  for (let k = 1 - (order % 2); k < order; k += 2) {
    const angle = (Math.PI * k) / (2 * order);
    if (low > 0 && high < 0.5) sections.push(...bandPass(angle, lower, upper));
    else sections.push(oneEdge(angle, low > 0 ? lower : upper, low > 0));
  }
  return sections.map(bilinear);
}

function oneEdge(angle: number, edge: number, isHighPass: boolean): Analogue {
  const poles = angle === 0 ? [edge, 1] : [edge * edge, 2 * Math.cos(angle) * edge, 1];
  const kept = isHighPass ? poles.length - 1 : 0;
  return [poles.map((term, power) => (power === kept ? term : 0)), poles];
}

/** With s → (s² + centre²)/(width·s), a pole p becomes the roots of s² − p·width·s + centre². */
function bandPass(angle: number, lower: number, upper: number): Analogue[] {
  const [width, centreSquared] = [upper - lower, lower * upper];
  const zeros = [0, width, 0];
  if (angle === 0) return [[zeros, [centreSquared, width, 1]]];
  const [re, im] = [(-Math.cos(angle) * width) / 2, (-Math.sin(angle) * width) / 2];
  const [underRe, underIm] = [re * re - im * im - centreSquared, 2 * re * im];
  const [radius, turn] = [Math.hypot(underRe, underIm) ** 0.5, Math.atan2(underIm, underRe) / 2];
  // The larger root has no cancellation, and the two multiply to centre².
  const [rootRe, rootIm] = [re - radius * Math.cos(turn), im - radius * Math.sin(turn)];
  const energy = rootRe * rootRe + rootIm * rootIm;
  const ratio = centreSquared / energy;
  return [
    [zeros, [energy, -2 * rootRe, 1]],
    [zeros, [ratio * centreSquared, -2 * rootRe * ratio, 1]],
  ];
}

/** Substitutes s = (1 − z⁻¹)/(1 + z⁻¹). */
function bilinear(section: Analogue): Section {
  const [b, [lead, ...a]] = section.map((c) =>
    c.length === 2
      ? [c[0] + c[1], c[0] - c[1], 0]
      : [c[0] + c[1] + c[2], 2 * (c[0] - c[2]), c[0] - c[1] + c[2]],
  );
  return { b: b.map((term) => term / lead), a: a.map((term) => term / lead) };
}

/** Filters in place, forwards and from rest, in transposed direct form II. */
export function applySections(sections: readonly Section[], signal: Float64Array): void {
  for (const { b, a } of sections) {
    const [b0, b1, b2, a1, a2] = [...b, ...a];
    let first = 0;
    let second = 0;
    for (let i = 0; i < signal.length; i++) {
      const input = signal[i];
      const output = b0 * input + first;
      first = b1 * input - a1 * output + second;
      second = b2 * input - a2 * output;
      signal[i] = output;
    }
  }
}
