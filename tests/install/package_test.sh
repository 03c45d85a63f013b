#!/usr/bin/env bash
# Installs each package under a root of its own, and checks what it holds.
set -euo pipefail
given=$PWD
cd "$TEST_TMPDIR"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# The new root has no packages, so dpkg would refuse any dependency.
mkdir -p root/var/lib/dpkg/{info,updates}
touch root/var/lib/dpkg/status
PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/root" --log=log --force-not-root --install "$given/advsim.deb"
tar -xzf "$given/advsim.tar.gz"
diff -r root/usr advsim-* || fail "the packages differ"
cd advsim-*
doc=share/doc/advsim

readelf --program-headers --dynamic bin/advsim >../headers
if grep -E 'INTERP|NEEDED' ../headers; then fail "the binary is not static"; fi
env -i bin/advsim table >../table
grep -q 'vidyasankar.*1/2.*distorted' ../table

# The manual's links, outside code, lead somewhere.
links=0
while read -r page; do
  for link in $(sed '/^```/,/^```/d; s/`[^`]*`//g' "$page" | grep -oP '(\]\(|src=")\K[^):#"]+(?=[)#"])'); do
    [[ -e $(dirname "$page")/$link ]] || fail "$page links to $link, which is missing"
    links=$((links + 1))
  done
done < <(find $doc -name '*.md')
((links > 0)) || fail "there is no manual"
bin/advsim solve $doc/programs/register_expectation.prog --use R=vidyasankar | grep 1/2

# The manual page and the completion have every flag of every command.
source share/bash-completion/completions/advsim
completes() {
  COMP_WORDS=(advsim "$@") COMP_CWORD=$#
  _advsim advsim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "${COMPREPLY[*]}"
}
[[ $(completes pl) == play && $(completes solve herm) == herman ]] || fail "no completion of names"
[[ $(completes hunt x --condition star) == starvation_free ]] || fail "no completion of values"
[[ $(completes history x --condition s) == sequential && $(completes show herl) == herlihy_wing ]] || fail "wrong words"
[[ $(completes solve x --use R = vid) == vidyasankar ]] || fail "no completion of implementations"
zcat share/man/man1/advsim.1.gz | sed 's/\\[&]//g; s/\\-/-/g' >../page
for command in $(completes ''); do
  for flag in $(bin/advsim "$command" --help | grep -oP '^  \K--\w+'); do
    [[ " $(completes "$command" --) " == *" $flag "* ]] || fail "$command $flag is not completed"
    sed -n "/^.SS advsim $command /,/^.S[SH] /p" ../page | grep -qe "fB$flag" || fail "no page for $command $flag"
  done
done
ls share/{vim/vimfiles/{syntax,ftdetect}/advsim.vim,texmf/tex/latex/advsim/advsim-listings.sty,advsim/vscode/package.json}

# Each library of the build has a notice, unless only tests or advsim_mpi use it.
while read -r package; do
  grep -qi copyright "$doc/licenses/${package/boost/boost1.74}" || fail "no notice of $package"
done < <(grep '^lib.*-dev$' "$given/third_party/build_packages.txt" | grep -vE 'benchmark|gmock|gtest|openmpi')
for text in $(grep -ohP '/usr/share/\Kcommon-licenses/[\w.-]*\w' $doc/licenses/lib* | sort -u); do
  [[ -s $doc/licenses/$text ]] || fail "a notice cites $text, which is missing"
done

# The notice's command links a working binary, from an object without glibc or GMP.
nm --undefined-only lib/advsim/advsim.o >../undefined
for symbol in memcpy __gmpz_init; do
  grep -qw $symbol ../undefined || fail "$symbol cannot be replaced"
done
read -ra arguments < <(sed -n 's/^ *c++ //p' $doc/copyright)
clang++-19 "${arguments[@]}"
./advsim table | cmp - ../table
