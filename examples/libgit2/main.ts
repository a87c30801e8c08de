// What `git status --short` prints, from libgit2 1.5. This wrote the module:
//
//   npx maybe-uninit import git2.h --target x86_64-linux-gnu --functions --notes git2.notes.json --no-comments \
//     --only '^git_(libgit2_init|error_last|diff_status_char|repository_open)$' \
//     --only '^git_status_(options_init|byindex|list_(new|entrycount))$' \
//     --only '^GIT_STATUS_(OPTIONS_VERSION|OPT_INCLUDE_UNTRACKED|WT_NEW)$' -o git2.generated.ts
import koffi from "koffi";
import type { Value } from "maybe-uninit";
import { CallError, nativeLibrary } from "maybe-uninit/ffi";
import * as git2 from "./git2.generated.js";

const c = nativeLibrary(koffi, "libgit2.so.1.5").bind(git2.functions);

const letterOf = (change: Value<git2.git_diff_delta> | undefined): string =>
  change ? String.fromCharCode(c.git_diff_status_char(change.status)) : " ";

// An entry lives in its list. So all that it points to can be read, until the list ends.
function lineOf({ status, head_to_index, index_to_workdir }: Value<git2.git_status_entry>): string {
  const [staged, unstaged] = [head_to_index?.read(), index_to_workdir?.read()];
  const letters = status === git2.GIT_STATUS_WT_NEW ? "??" : letterOf(staged) + letterOf(unstaged);
  return `${letters} ${(staged ?? unstaged)?.new_file.path?.read()}`;
}

try {
  c.git_libgit2_init();
  using repository = c.git_repository_open(process.argv[2] ?? ".");
  const defaults = c.git_status_options_init(git2.GIT_STATUS_OPTIONS_VERSION);
  using list = c.git_status_list_new(repository, { ...defaults, flags: git2.GIT_STATUS_OPT_INCLUDE_UNTRACKED });
  for (let index = 0; index < c.git_status_list_entrycount(list); index++)
    console.log(lineOf(c.git_status_byindex(list, index)));
} catch (error) {
  if (!(error instanceof CallError)) throw error;
  console.error(c.git_error_last()?.place.read("message")?.read() ?? error.message);
  process.exitCode = 1;
}
