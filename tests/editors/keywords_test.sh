#!/usr/bin/env bash
# Each editor colours just the words that the parsers know, and a few built-in names.
set -euo pipefail

# These occur only in messages.
not_keywords='assertion|declaration|do|repeat|rule|statement|var'
names=(empty false full none ok true 'choose(1)' 'flip(1)' 'quorum(1, S.query())')
for name in "${names[@]}"; do
  echo "shared S[1]: replica; process p { x = $name }" >"$TEST_TMPDIR/name.prog"
  cli/advsim trace "$TEST_TMPDIR/name.prog" >/dev/null
done
known=$({
  grep -ohP '"\K[a-z_]+(?=")' language/syntax/*parser.cc | grep -vxE "$not_keywords"
  printf '%s\n' "${names[@]%%(*}"
} | sort -u)

# has FILE PATTERN: what the pattern matches are the file's lists of words.
has() { grep -oP "$2" "editors/$1" | grep -oP '\w+' | sort | diff <(echo "$known") - || { echo "in $1" && false; }; }
has vim/syntax/advsim.vim '^syntax keyword \w+ \K.*'
has latex/advsim-listings.sty 'morekeywords=(\[.\])?\{\K.*'
has vscode/advsim.tmLanguage.json '\\b\(\K[a-z|]+'
