// Takes an IPv4 packet with a TCP segment apart, and builds one with its lengths and checksums.
import {
  array,
  bigEndian,
  bitfields,
  blob,
  bool,
  convert,
  decode,
  enumOf,
  flexible,
  init,
  refine,
  reserved,
  sizeOf,
  struct,
  u8,
  u16,
  u32,
  type Value,
  withLength,
} from "maybe-uninit";

const HIGHEST_FIRST = { order: "msb" } as const;

/** Both headers measure themselves in words, of which five come before the options. */
const Word = blob(4);
const FIXED_WORDS = 5;

const Address = convert(array(u8, 4), {
  decode: (parts) => parts.join("."),
  encode: (text) => text.split(".").map(Number),
});
const Protocol = enumOf(u8, { Icmp: 1, Tcp: 6, Udp: 17 }, { open: true });
const FirstByte = refine(
  bitfields(u8, { version: 4, words: 4 }, HIGHEST_FIRST),
  ({ version }) => version === 4,
  "IP version 4",
);

const Ipv4 = bigEndian(
  struct(
    {
      // Converted to the length of the tail, so that `decode` finds the options by itself.
      optionWords: convert(FirstByte, {
        decode: ({ words }) => words - FIXED_WORDS,
        encode: (count) => ({ version: 4, words: count + FIXED_WORDS }),
      }),
      service: bitfields(u8, { class: 6, congestion: 2 }, HIGHEST_FIRST),
      length: u16,
      id: u16,
      fragment: bitfields(u16, { unused: bool, forbidden: bool, more: bool, offset: 13 }, HIGHEST_FIRST),
      timeToLive: u8,
      protocol: Protocol,
      checksum: u16,
      source: Address,
      destination: Address,
      options: flexible(Word, "optionWords"),
    },
    { size: 20 },
  ),
);

const Tcp = bigEndian(
  struct(
    {
      sourcePort: u16,
      destinationPort: u16,
      sequence: u32,
      acknowledged: u32,
      length: bitfields(u8, { words: 4, unused: 4 }, HIGHEST_FIRST),
      flags: bitfields(
        u8,
        { cwr: bool, ece: bool, urg: bool, ack: bool, psh: bool, rst: bool, syn: bool, fin: bool },
        HIGHEST_FIRST,
      ),
      window: u16,
      checksum: u16,
      urgent: u16,
      // With no count, the tail gets its length from `withLength`.
      options: flexible(Word),
    },
    { size: 20 },
  ),
);

/** What TCP's checksum covers of the IP header. */
const PseudoHeader = bigEndian(
  struct({ source: Address, destination: Address, zero: reserved(u8), protocol: Protocol, length: u16 }),
);

export interface Packet {
  ip: Omit<Value<typeof Ipv4>, "optionWords" | "length" | "checksum">;
  tcp: Omit<Value<typeof Tcp>, "length" | "checksum">;
  payload: Uint8Array;
}

/** The complement of the sum of 16-bit words, with each carry added back. */
function checksumOf(...parts: Uint8Array[]): number {
  // The last byte completes an odd word, and is left over otherwise.
  const bytes = Buffer.concat([...parts, Uint8Array.of(0)]);
  let sum = decode(array(bigEndian(u16), bytes.length >> 1), bytes).reduce((total, word) => total + word, 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return 0xffff - sum;
}

/** It does not verify the checksums, which a capture on the sending machine often lacks. */
export function parsePacket(bytes: Uint8Array) {
  const ip = decode(Ipv4, bytes);
  if (ip.protocol !== "Tcp" || ip.fragment.more || ip.fragment.offset > 0)
    throw new Error("expected a whole TCP segment");
  const segment = decode(blob(ip.length), bytes).subarray(sizeOf(withLength(Ipv4, ip.optionWords)));

  const { words } = decode(withLength(Tcp, 0), segment).length;
  if (words < FIXED_WORDS) throw new Error(`expected a TCP header of at least ${FIXED_WORDS} words, found ${words}`);
  const TcpHeader = withLength(Tcp, words - FIXED_WORDS);
  return { ip, tcp: decode(TcpHeader, segment), payload: segment.subarray(sizeOf(TcpHeader)) };
}

export function buildPacket({ ip, tcp, payload }: Packet): Uint8Array {
  const TcpHeader = withLength(Tcp, tcp.options.length);
  const length = sizeOf(TcpHeader) + payload.length;
  const words = FIXED_WORDS + tcp.options.length;
  const tcpHeader = init(TcpHeader, { ...tcp, length: { words, unused: 0 }, checksum: 0 });
  const pseudoHeader = init(PseudoHeader, { ...ip, length });
  tcpHeader.write("checksum", checksumOf(pseudoHeader.bytes(), tcpHeader.bytes(), payload));

  const optionWords = ip.options.length;
  const IpHeader = withLength(Ipv4, optionWords);
  const ipHeader = init(IpHeader, { ...ip, optionWords, length: sizeOf(IpHeader) + length, checksum: 0 });
  ipHeader.write("checksum", checksumOf(ipHeader.bytes()));

  return Buffer.concat([ipHeader.bytes(), tcpHeader.bytes(), payload]);
}
