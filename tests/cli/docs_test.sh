#!/usr/bin/env bash
# Runs every `advsim …` command in the pages' sh blocks, and checks that each line
# of the text block after it, unless it is "…", is among what they printed. A prog
# block whose first line is "# NAME.prog" is saved under that name, and a csv block
# under the last name before it.
set -euo pipefail
mkdir "$TEST_TMPDIR/bin"
ln -s "$PWD/$1" "$TEST_TMPDIR/bin/advsim"
PATH=$TEST_TMPDIR/bin:$PATH
root=$PWD
shift
cd "$TEST_TMPDIR"

commands=0
for page in "$@"; do
  block=
  while IFS= read -r line; do
    if [[ $line == '```'* ]]; then
      block=${line#'```'}
      file=
      [[ $block != sh ]] || : >printed
    elif [[ $block == prog ]]; then
      [[ -n $file ]] || { file=${line#'# '} && : >"$file"; }
      echo "$line" >>"$file"
    elif [[ $block == csv ]]; then
      echo "$line" >>"$table"
    elif [[ -z $block && $line =~ \`([a-z]+\.csv)\` ]]; then
      table=${BASH_REMATCH[1]}
    elif [[ $block == sh && $line =~ ^(advsim|\./bazelw\ run) ]]; then
      line=${line/'./bazelw run //experiments:'/advsim table }
      status=0
      bash -c "$line" >>printed </dev/null || status=$?
      ((status <= 1)) || { echo "$page: '$line' gave $status" && exit 1; }
      commands=$((commands + 1))
    elif [[ $block == text && -n $line && $line != … ]] && ! grep -qxF -- "$line" printed; then
      echo "$page shows a line that is not printed: $line"
      cat printed
      exit 1
    fi
  done <"$root/$page"
done
((commands > 0))
