/**
 * SoupBinTCP 3.00 and 4.1.
 *
 *   0        2      3
 *   +--------+------+---------+
 *   | length | type | payload |    the length is big-endian, and counts the type and the payload
 *   +--------+------+---------+
 */
export const LENGTH_BYTES = 2;
export const HEADER_BYTES = 3;

/** The largest length field that we accept. The longest SQF message needs 6,825. */
export const MAX_PACKET_LENGTH = 8192;

/** A side that has sent nothing for this long sends a heartbeat. */
export const HEARTBEAT_INTERVAL_MS = 1000;
/** The customary silence after which a peer is given up. */
export const DEFAULT_TIMEOUT_MS = 15_000;

export const PacketType = {
  loginRequest: 0x4c, // L
  loginAccepted: 0x41, // A
  loginRejected: 0x4a, // J
  sequenced: 0x53, // S
  unsequenced: 0x55, // U
  clientHeartbeat: 0x52, // R
  serverHeartbeat: 0x48, // H
  logout: 0x4f, // O
  endOfSession: 0x5a, // Z
  debug: 0x2b, // +
} as const;

/** Writes a packet's header at `at`, and returns the offset of its payload. */
export function writeHeader(buffer: Uint8Array, at: number, type: number, payloadLength: number): number {
  buffer[at] = (payloadLength + 1) >>> 8;
  buffer[at + 1] = payloadLength + 1;
  buffer[at + 2] = type;
  return at + HEADER_BYTES;
}

/** A whole packet in a buffer of its own. Text is taken as Latin-1. */
export function encodePacket(type: number, payload: Uint8Array | string = ""): Buffer {
  const bytes = typeof payload === "string" ? Buffer.from(payload, "latin1") : payload;
  if (bytes.length >= 0xffff) throw new RangeError(`a payload of ${bytes.length} bytes does not fit a packet`);
  const packet = Buffer.alloc(HEADER_BYTES + bytes.length);
  packet.set(bytes, writeHeader(packet, 0, type, bytes.length));
  return packet;
}

export const CLIENT_HEARTBEAT = encodePacket(PacketType.clientHeartbeat);
export const SERVER_HEARTBEAT = encodePacket(PacketType.serverHeartbeat);
export const LOGOUT = encodePacket(PacketType.logout);
export const END_OF_SESSION = encodePacket(PacketType.endOfSession);

/** Free text for a person, cut to fit {@link MAX_PACKET_LENGTH}. */
export function encodeDebug(text: string): Buffer {
  return encodePacket(PacketType.debug, text.slice(0, MAX_PACKET_LENGTH - 1));
}
