import { PAGE } from "../arena/block.js";
import { NativeBackend } from "../arena/native-backend.js";
import { type Address, lowBits } from "../memory/provenance.js";
import { takingShortcuts } from "../memory/shortcuts.js";

const MAX_PAGES_IN_A_VIEW = 8;
const MAX_VIEWS = 65_536;

/**
 * The process's memory, with its views kept by page. An FFI's view costs many times a call, and its memory is only given back
 * when the event loop turns. A view has only pages of which some byte was asked for, so that all its buffer can be read.
 */
export class PagedBackend extends NativeBackend {
  readonly #kept = new Map<number, Uint8Array>();

  override bytesAt(address: Address, length: number): Uint8Array {
    const skipped = lowBits(address) % PAGE;
    const pages = Math.ceil((skipped + length) / PAGE);
    if (
      !takingShortcuts ||
      typeof address !== "number" ||
      address < PAGE ||
      length === 0 ||
      pages > MAX_PAGES_IN_A_VIEW
    )
      return super.bytesAt(address, length);
    const key = address - skipped + pages;
    let view = this.#kept.get(key);
    // A user may have transferred its buffer.
    if (!view?.length) {
      if (this.#kept.size === MAX_VIEWS) this.#kept.clear();
      this.#kept.set(key, (view = super.bytesAt(address - skipped, pages * PAGE)));
    }
    return view.subarray(skipped, skipped + length);
  }
}
