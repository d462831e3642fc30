/** AMQP's 64-bit integers and decimals. rhea rounds some of them, and gives the others as bytes. */
import type * as Rhea from 'rhea';
import { Decimal, readNumber, replaceExactNumbers } from '../../expressions/index.js';

type Read = (bytes: Buffer) => unknown;

/** An IEEE 754 decimal whose coefficient is a binary integer. */
const decimal =
  (exponentBits: bigint, bias: bigint): Read =>
  (bytes) => {
    const all = BigInt(`0x${bytes.toString('hex')}`);
    const field = (from: bigint, length: bigint): bigint => (all >> from) & ((1n << length) - 1n);
    const signBit = BigInt(bytes.length * 8 - 1);
    const sign = field(signBit, 1n) ? '-' : '';
    const combination = field(signBit - 5n, 5n);
    if (combination >= 30n) return combination === 30n ? Number(`${sign}Infinity`) : NaN;
    // After the bits 11, the exponent stands two bits lower, and the coefficient starts with an implied 100.
    const isLarge = combination >= 24n;
    const width = signBit - exponentBits - (isLarge ? 2n : 0n);
    const coefficient = field(0n, width) | (isLarge ? 4n << width : 0n);
    return readNumber(Decimal(`${sign}${coefficient}e${field(width, exponentBits) - bias}`).toString());
  };

/** By AMQP's type code. */
const READERS = new Map<number, Read>([
  [0x80, (bytes) => readNumber(String(bytes.readBigUInt64BE()))],
  [0x81, (bytes) => readNumber(String(bytes.readBigInt64BE()))],
  [0x74, decimal(8n, 101n)],
  [0x84, decimal(10n, 398n)],
  [0x94, decimal(14n, 6176n)],
]);

interface Reader {
  readonly buffer: Buffer;
  readonly position: number;
  read_fixed_width: (this: Reader, type: { readonly typecode: number; readonly width: number }) => unknown;
}

/**
 * Has `connection` decode the numbers in its messages exactly. rhea has no option for that, and a user's own code may
 * share its decoder. So that is replaced only while this connection handles a transfer, which is synchronous.
 */
export function decodeExactly(connection: Rhea.Connection, types: Rhea.Types): void {
  const reader = (types as unknown as { Reader: { prototype: Reader } }).Reader.prototype;
  const onTransfer = connection.on_transfer as (frame: unknown) => void;
  connection.on_transfer = (frame: unknown): void => {
    const original = reader.read_fixed_width;
    reader.read_fixed_width = function (type) {
      const value = original.call(this, type);
      const read = READERS.get(type.typecode);
      return read ? read(this.buffer.subarray(this.position - type.width, this.position)) : value;
    };
    try {
      onTransfer.call(connection, frame);
    } finally {
      reader.read_fixed_width = original;
    }
  };
}

function bytesOf(integer: bigint): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt.asUintN(64, integer));
  return bytes;
}

/**
 * `value` with each exact number in it as a `long`, or as a `ulong` where it must or if `unsigned` asks for that. One
 * that fits neither is a text of its digits.
 */
export function encodeExactly(value: unknown, types: Rhea.Types, unsigned = false): unknown {
  return replaceExactNumbers(value, (number) => {
    const integer = number.integerIn(-(2n ** 63n), 2n ** 64n - 1n);
    if (integer === undefined) return String(number);
    return unsigned || integer >= 2n ** 63n
      ? types.wrap_ulong(bytesOf(integer))
      : types.wrap_long(bytesOf(integer));
  });
}
