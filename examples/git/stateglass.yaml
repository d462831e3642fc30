# One file between git's work tree, index and last commit. Learn it with: stateglass learn examples/git
#
# The model has eight states, for the file is or is not in each of the three. `add` copies the work tree to the index,
# `unstage` the last commit to the index, and `commit` the index to the last commit. So `add` also stages a deletion,
# and fails only if neither the work tree nor the index has the file. `status` shows two states alike: the file is
# nowhere, or everywhere.
version: 1
endpoints:
  repo:
    url: folder:${tmpDir}/repo
    env: # so that your own settings play no part
      GIT_CONFIG_GLOBAL: /dev/null
      GIT_CONFIG_NOSYSTEM: 1
      GIT_DIR: .git
      GIT_INDEX_FILE: .git/index
reset:
  - run: git init --quiet --template=
symbols:
  create:
    - write: { path: a, body: text }
  delete:
    - delete: a
  add:
    - run: git add a
  unstage:
    - run: git reset --quiet -- a
  commit:
    - run: git -c user.name=Stateglass -c user.email=git@example.com -c maintenance.auto=false commit --message=Change
  status:
    steps:
      - run: git status --porcelain
    output: '[${text}]'
