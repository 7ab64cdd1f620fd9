import { beforeAll, expect, it } from 'vitest';
import { readMatrix, writeMatrix, writeSignals } from '../../src/host/index.js';
import { Signals } from '../../src/values/signals.js';
import { describePython, load, python, quiet, refusal, scratchFolder } from './support.js';

const { folder, file } = scratchFolder();
const ROWS = [
  [1, 2, 3],
  [4, 0, 6],
];
const TYPES = ['<f2', '>f4', '<f8', '|i1', '>i2', '<i4', '>i8', '|u1', '<u2', '>u4', '<u8'];

const MAKE = `
import h5py, numpy as np, scipy.io as io, scipy.io.wavfile as wav, scipy.sparse as sp, wave
a = np.array(${JSON.stringify(ROWS)}, float); z = a + 1j * a[::-1]
for t in ${JSON.stringify(TYPES)}: np.save(t[1:], np.asfortranarray(a.astype(t)))
np.save('z', z.astype('>c8')); np.save('pickle', np.array([{}])); np.save('cube', np.ones((2, 2, 2)))
np.savez_compressed('timed', x=a.T, t_ms=[0, 2, 6], ch_names=['α', 'b'], unit='mV')
many = dict(a=a, z=z, s=sp.csc_matrix(a), fs=50.0, note='text')
np.savez('many', a=a, z=z, fs=50)
io.savemat('v4.mat', many, format='4'); io.savemat('v5.mat', many); io.savemat('v7.mat', many, do_compression=True)
io.savemat('struct.mat', dict(rec=dict(data=a.T.astype('i2'), Fs=50, labels=np.array(['α', 'b'], object))))
with h5py.File('v73.mat', 'w', userblock_size=512) as f:
    def put(name, value, kind='double'):
        d = f.create_dataset(name, data=np.atleast_2d(value).T, compression='gzip')
        d.attrs['MATLAB_class'] = np.bytes_(kind); return d
    put('a', a); put('fs', 50.0); put('z', np.rec.fromarrays([z.real, z.imag], names='real,imag'))
    cells = [put('#refs#/' + k, np.uint16([ord(k)]), 'char').ref for k in 'αb']
    f.create_dataset('names', data=[cells], dtype=h5py.ref_dtype).attrs['MATLAB_class'] = np.bytes_('cell')
    s = f.create_group('s'); s.attrs['MATLAB_sparse'] = np.uint64(2); m = many['s']
    s['data'], s['ir'], s['jc'] = m.data, m.indices.astype('u8'), m.indptr.astype('u8')
with open('v73.mat', 'r+b') as f: f.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\\0\\2IM')
open('cut73.mat', 'wb').write(open('v73.mat', 'rb').read()[:3000])
half = np.array([[-1, 0.5], [0, -0.25]])
for t, scale, zero in [('u1', 128, 128), ('i2', 2**15, 0), ('i4', 2**31, 0), ('f4', 1, 0), ('f8', 1, 0)]:
    wav.write(t + '.wav', 8000, (half * scale + zero).astype(t))
with wave.open('i3.wav', 'wb') as w:
    w.setparams((2, 3, 8000, 0, 'NONE', ''))
    w.writeframes(b''.join(int(x * 2**23).to_bytes(3, 'little', signed=True) for x in half.flat))
`;

const CHECK = `
import numpy as np, scipy.io as io, scipy.io.wavfile as wav
same = np.testing.assert_array_equal
a = np.array([[0.5, np.nan, -1], [0.25, 0, 1]]); z = np.array([[1 + 3j, -2 - 4j]])
same(np.load('o.npy'), a); same(np.loadtxt('o.csv', delimiter=',', skiprows=1).T, [[0, .1, .2], *a])
n = np.load('o.npz'); same(n['signals'], a); same(n['fs'], 10); same(n['names'], ['α', 'b'])
m = io.loadmat('o.mat', simplify_cells=True); same(m['signals'], a); same(m['fs'], 10); same(m['names'], ['α', 'b'])
rate, w = wav.read('o.wav'); same(rate, 10); same(w.T, a)
same(np.fromfile('o.dat', '<i2'), [5000, 2500, -32768, 0, -10000, 10000])
same(open('o.hea').read().splitlines()[::2], ['o 2 10 3', 'o.dat 16 10000(0)/uV 16 0 2500 12500 0 b'])
same(np.load('oz.npy'), z); same(np.load('oz.npz')['matrix'], z); same(io.loadmat('oz.mat')['matrix'], z)
same(np.loadtxt('oz.csv', complex, delimiter=',', ndmin=2), z)
print('same')
`;

describePython('numpy scipy h5py', 'files of NumPy, SciPy and h5py', () => {
  beforeAll(() => void python(folder, MAKE));
  const entries = async (name: string, variable?: string) => [
    ...(await readMatrix(file(name), { variable })).data,
  ];
  const COMPLEX = [1, 4, 2, 0, 3, 6, 4, 1, 0, 2, 6, 3];

  it.each(TYPES)('NPY of type %s in Fortran order', async (type) => {
    expect(await entries(`${type.slice(1)}.npy`)).toEqual(ROWS.flat());
  });

  it.each(['v4.mat', 'v5.mat', 'v7.mat', 'v73.mat', 'many.npz'])('%s', async (name) => {
    expect(await load(file(name), { variable: 'a' })).toMatchObject({ rows: ROWS, sampleRate: 50 });
    expect(await entries(name, 'z')).toEqual(COMPLEX);
    if (name.endsWith('.mat')) expect(await entries(name, 's')).toEqual(ROWS.flat());
    expect(await refusal(entries(name))).toMatch(/"a" \(2 × 3, real\).*"z".*--variable/);
  });

  it('finds rates, times, names and units beside the signals', async () => {
    const names = ['α', 'b'];
    expect(await load(file('struct.mat'))).toMatchObject({ rows: ROWS, sampleRate: 50, names });
    expect((await load(file('v73.mat'), { variable: 'a' })).names).toEqual(names);
    expect(await load(file('timed.npz'))).toMatchObject({
      rows: [
        [1, 2, NaN, 3],
        [4, 0, NaN, 6],
      ],
      sampleRate: 500,
      names,
      units: ['mV', 'mV'],
    });
  });

  it.each(['u1', 'i2', 'i3', 'i4', 'f4', 'f8'])('WAV of type %s', async (type) => {
    expect(await load(file(`${type}.wav`))).toMatchObject({
      rows: [
        [-1, 0],
        [0.5, -0.25],
      ],
      sampleRate: 8000,
    });
  });

  it.each([
    ['z.npy', /complex/],
    ['pickle.npy', /pickled/],
    ['cube.npy', /2 × 2 × 2/],
    ['cut73.mat', /cut short/],
  ])('refuses %s as signals', async (name, message) => {
    expect(await refusal(load(file(name)))).toMatch(message);
  });

  it('opens what we write', async () => {
    const signals = new Signals(
      [
        [0.5, NaN, -1],
        [0.25, 0, 1],
      ],
      { sampleRate: 10, names: ['α', 'b'], units: ['', 'µV'] },
    );
    for (const type of ['csv', 'npy', 'npz', 'mat', 'wav', 'hea'])
      await writeSignals(file(`o.${type}`), signals, quiet);
    for (const type of ['csv', 'npy', 'npz', 'mat'])
      await writeMatrix(file(`oz.${type}`), { re: [[1, -2]], im: [[3, -4]] });
    expect(python(folder, CHECK)).toBe('same\n');
  });
});
