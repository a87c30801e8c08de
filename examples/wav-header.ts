import { cstring, enumOf, struct, u16, u32, uninit, type Uninit } from "maybe-uninit";

const Format = struct({
  id: cstring(4),
  size: u32,
  encoding: enumOf(u16, { Pcm: 1, Float: 3 }),
  channels: u16,
  sampleRate: u32,
  byteRate: u32,
  blockAlign: u16,
  bitsPerSample: u16,
});

export const WavHeader = struct({
  riff: struct({ id: cstring(4), size: u32, kind: cstring(4) }),
  format: Format,
  data: struct({ id: cstring(4), size: u32 }),
});

/** The header for 16-bit stereo sound. `show` sees the place as it fills. */
export function wavHeader(sampleRate: number, frames: number, show: (place: Uninit<typeof WavHeader>) => void) {
  const dataSize = frames * 4;

  const begun = uninit(WavHeader)
    .write("riff.id", "RIFF")
    .write("riff.size", 36 + dataSize)
    .write("riff.kind", "WAVE");
  show(begun);

  const described = begun
    .write("format.id", "fmt ")
    .write("format.size", 16)
    .write("format.encoding", "Pcm")
    .write("format.channels", 2)
    .write("format.sampleRate", sampleRate)
    .write("format.byteRate", sampleRate * 4)
    .write("format.blockAlign", 4)
    .write("format.bitsPerSample", 16);
  show(described);

  const header = described.write("data.id", "data").write("data.size", dataSize);
  show(header);

  return { value: header.assumeInit(), place: header };
}
