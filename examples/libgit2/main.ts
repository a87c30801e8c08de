// What `git status --short` prints, from libgit2 1.5. This wrote the module:
//
//   npx maybe-uninit import git2.h --target x86_64-linux-gnu --functions --notes git2.notes.json --no-comments \
//     --only '^git_(libgit2_(init|shutdown)|error_last|diff_status_char|repository_(open|free))$' \
//     --only '^git_status_(options_init|byindex|list_(new|entrycount|free))$' \
//     --only '^GIT_STATUS_(OPTIONS_VERSION|OPT_INCLUDE_UNTRACKED|WT_NEW)$' -o git2.generated.ts
import koffi from "koffi";
import type { Ptr, Value } from "maybe-uninit";
import { nativeLibrary } from "maybe-uninit/ffi";
import * as git2 from "./git2.generated.js";

const c = nativeLibrary(koffi, "libgit2.so.1.5").bind(git2.functions);

function fail(): never {
  // SAFETY: libgit2 wrote the error, and keeps it until its next call.
  console.error(c.git_error_last()?.unsafeLoad().read("message")?.unsafeLoad().read());
  process.exit(1);
}

const letterOf = (change: Value<git2.git_diff_delta> | undefined): string =>
  change ? String.fromCharCode(c.git_diff_status_char(change.status)) : " ";

function lineOf(entry: Ptr<git2.git_status_entry>): string {
  // SAFETY: libgit2 wrote the entry and all that it points to, and keeps them until the list is freed.
  const { status, head_to_index, index_to_workdir } = entry.unsafeLoad().read();
  const [staged, unstaged] = [head_to_index, index_to_workdir].map((change) => change?.unsafeLoad().read());
  const letters = status === git2.GIT_STATUS_WT_NEW ? "??" : letterOf(staged) + letterOf(unstaged);
  return `${letters} ${(staged ?? unstaged)?.new_file.path?.unsafeLoad().read()}`;
}

c.git_libgit2_init();
// Each of these calls gives [code, output], and the output is undefined after a failure.
const repository = c.git_repository_open(process.argv[2] ?? ".")[1] ?? fail();
const defaults = c.git_status_options_init(git2.GIT_STATUS_OPTIONS_VERSION)[1] ?? fail();
const options = { ...defaults, flags: git2.GIT_STATUS_OPT_INCLUDE_UNTRACKED };
const list = c.git_status_list_new(repository, options)[1] ?? fail();

for (let index = 0; index < c.git_status_list_entrycount(list); index++)
  console.log(lineOf(c.git_status_byindex(list, index) ?? fail()));

c.git_status_list_free(list);
c.git_repository_free(repository);
c.git_libgit2_shutdown();
