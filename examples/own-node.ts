// A node of your own: a radio link that loses packets. It gets checked options, typed ports, a
// random stream and a place in the report, as the built-in nodes do.
import {
  defineNode,
  Graph,
  idhtDictionary,
  knownSamples,
  l1Reconstructor,
  option,
  port,
  randomMultitone,
  registerNodes,
  snrAnalyzer,
} from 'sparseflow';

export const lossyLink = defineNode({
  type: 'lossyLink',
  stage: 'acquisition',
  description: 'Loses whole packets of samples.',
  options: {
    packet: option.count('samples in a packet').default(8),
    loss: option.number('chance that a packet is lost', { min: 0, below: 1 }),
  },
  inputs: { signals: port.signals() },
  outputs: { signals: port.signals('NaN where a packet was lost'), lost: port.number('packets') },
  run({ signals }, { packet, loss }, { random }) {
    const received = signals.clone(); // A node never changes its inputs.
    let lost = 0;
    for (let i = 0; i < received.rows; i++) {
      for (let start = 0; start < received.columns; start += packet) {
        if (random.uniform() >= loss) continue;
        received.row(i).fill(NaN, start, start + packet);
        lost++;
      }
    }
    return { signals: received, lost };
  },
});

// Only graphs that are loaded from JSON need this.
registerNodes(lossyLink);

const timeAxis = { duration: 1, sampleRate: 400 };

export const graph = new Graph({ seed: 1 });
const tones = graph.add('tones', randomMultitone({ ...timeAxis, resolution: 1, tones: 3 }));
const link = graph.add('link', lossyLink({ loss: 0.5 }), { signals: tones.signals });
const { observations } = graph.add('received', knownSamples(), { signals: link.signals });
const { dictionary } = graph.add('idht', idhtDictionary({ ...timeAxis, spacing: 1, tones: 160 }));
const l1 = graph.add('l1', l1Reconstructor(), { observations, dictionary });
const snr = graph.add('snr', snrAnalyzer(), { reference: tones.clean, estimate: l1.signals });

const result = await graph.run();
export const lost = result.get(link.lost);
export const snrDb = result.get(snr.meanDb);

console.log(`${lost} of 50 packets were lost, and the signal came back at ${snrDb.toFixed(1)} dB.`);
