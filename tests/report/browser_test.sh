#!/bin/bash
# Loads each kind of page in Chromium, on systems of one font each.
# browser_checks.html says what must hold.
set -euo pipefail
source tests/report/samples.sh

write_samples html html
pages=(*.html)
cp "$data/browser_checks.html" .

# check WIDTH FONT…: loads the pages where these are the only fonts.
check() {
  mkdir "$1"
  for font in "${@:2}"; do
    cp "/usr/share/fonts/truetype/$font.ttf" "$1" || fail "$font is not installed"
  done
  echo "<fontconfig><dir>$PWD/$1</dir><cachedir>$PWD/cache</cachedir></fontconfig>" >"$1.conf"
  report=$(FONTCONFIG_FILE=$PWD/$1.conf browse "browser_checks.html?$1,$(IFS=, && echo "${pages[*]}")")
  [[ $report == "$((2 * ${#pages[@]})) views in a $1 font, 0 faults" ]] || fail "$1 font: $report"
}

check narrow liberation/LiberationSansNarrow-{Regular,Bold}
check wide dejavu/DejaVuSans{,-Bold}
check wider dejavu/DejaVuSerif-Bold
