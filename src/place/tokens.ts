import type { Part, Region } from "../codec/codec.js";
import { hasFields, isRecord } from "../codec/fields.js";
import { regionOfPart } from "../codec/slots.js";
import { endOf, openRegion } from "../codec/transfer.js";
import { read, writeRegion } from "../fast-paths/access.js";
import { discard, rollBack, throwAll } from "../memory/discard.js";
import { expected, joinPath, MemoryError, requireFunction } from "../memory/errors.js";
import { DISPOSE } from "./host-symbols.js";

/** One lending of a region. The loans of its parts live only as long as the `root` that they came from. */
interface Loan {
  readonly region: Region;
  readonly root: { open: boolean };
  /** Set from the start of a write, so that the slot cannot be used again, even from inside that write. */
  spent: boolean;
  proof?: Proof;
}

const startLoan = (region: Region, root = { open: true }): Loan => ({ region, root, spent: false });

const ended = ({ region }: Loan): MemoryError =>
  new MemoryError("use-after-move", "this token was already used, or its loan has ended", region.path);

function requireProof({ proof, region }: Loan, given: unknown): void {
  if (!proof || given !== proof) {
    const found =
      isRecord(given) && "then" in given ? "a promise; an initializer cannot be async: use lend" : "something else";
    const detail = `expected the proof that writing this very slot gave, found ${found}`;
    throw new MemoryError("foreign-proof", detail, region.path);
  }
}

class Proof {
  readonly #loan: Loan;

  constructor(loan: Loan) {
    this.#loan = loan;
  }

  read(): unknown {
    if (!this.#loan.root.open) throw ended(this.#loan);
    const { codec, store, offset, path } = this.#loan.region;
    return read(codec, store, offset, path);
  }
}

class Slot {
  readonly #loan: Loan;

  constructor(loan: Loan) {
    this.#loan = loan;
  }

  #spend(write: (region: Region) => void): Proof {
    const loan = this.#loan;
    const { region, root } = loan;
    if (loan.spent || !root.open) throw ended(loan);
    loan.spent = true;
    try {
      write(region);
    } catch (error) {
      loan.spent = false;
      throw error;
    }
    if (!root.open) rollBack(region.store, region.offset, endOf(region), ended(loan));
    return (loan.proof = new Proof(loan));
  }

  /** Lends each part in turn. If one fails, all that was written is dropped in one ascending sweep. */
  #compose(parts: Iterable<Part>, initializer: (slot: Slot, part: Part) => unknown): Proof {
    return this.#spend((region) => {
      let written = region.offset;
      for (const part of parts) {
        const loan = startLoan(regionOfPart(region, part), this.#loan.root);
        try {
          requireProof(loan, initializer(new Slot(loan), part));
        } catch (error) {
          loan.spent = true;
          rollBack(region.store, region.offset, loan.proof ? endOf(loan.region) : written, error);
        }
        written = endOf(loan.region);
      }
    });
  }

  #parts(wanted: "an array" | "a struct or a tuple"): Iterable<Part> {
    const { codec, path } = this.#loan.region;
    if (wanted === "an array" ? codec.kind === "array" : hasFields(codec)) return codec.parts!(undefined, 0, 0);
    throw new MemoryError("invalid-layout", expected(wanted, codec.name), path);
  }

  write(value: unknown): Proof {
    return this.#spend((region) => writeRegion(region, value));
  }

  fields(initializers: unknown): Proof {
    const { codec, path } = this.#loan.region;
    const all = [...this.#parts("a struct or a tuple")];
    const given = new Map(isRecord(initializers) ? Object.entries(initializers) : []);
    for (const key of given.keys())
      if (!codec.part!(key)) throw new MemoryError("out-of-bounds", "there is no such field", joinPath(path, key));
    const parts = all.filter((part) => part.codec.needsWrite || given.get(part.key as string));
    for (const { key } of parts) requireFunction(given.get(key as string), joinPath(path, key as string));
    return this.#compose(parts, (slot, { key }) => (given.get(key as string) as (slot: Slot) => unknown)(slot));
  }

  elements(initializer: unknown): Proof {
    requireFunction(initializer, this.#loan.region.path);
    return this.#compose(this.#parts("an array"), (slot, { key }) => initializer(slot, key));
  }
}

/** Ends a loan that was not redeemed, and returns what dropping its writes threw. */
function cancel({ root, proof, region }: Loan): unknown[] {
  const undo = root.open && proof;
  root.open = false;
  return undo ? discard(region.store, region.offset, endOf(region)) : [];
}

export function initialize(region: Region, initializer: unknown): void {
  requireFunction(initializer, region.path);
  openRegion(region);
  const loan = startLoan(region);
  try {
    requireProof(loan, initializer(new Slot(loan)));
  } catch (error) {
    throwAll([error, ...cancel(loan)]);
  }
  loan.root.open = false;
}

export function lend(region: Region, place: unknown): unknown {
  openRegion(region);
  const loan = startLoan(region);
  const drop = (): void => throwAll(cancel(loan));
  return {
    slot: new Slot(loan),
    redeem(proof: unknown) {
      requireProof(loan, proof);
      if (!loan.root.open) throw ended(loan);
      loan.root.open = false;
      return place;
    },
    drop,
    [DISPOSE]: drop,
  };
}
