#!/bin/sh
# embed.sh FOLDER DOCS EXAMPLE...: writes the templates and the examples in FOLDER as C, so that
# `mwu new` needs no data files.
set -eu
cd "$1"

# member NAME: from standard input.
member() {
    echo "    .$1 ="
    sed -e 's/[\\"?]/\\&/g' -e 's/.*/        "&\\n"/'
    echo '    ,'
}

echo '#include "program/cli/templates.h"'
printf 'const char docs_folder[] = "%s";\n' "$2"
shift 2
for kind in plugin method; do
    echo "const project_template ${kind}_template = {"
    member source <$kind/module.c
    cat $kind/head.mk rules.mk | member makefile
    member sample <$kind/sample.txt
    member comparison <$kind/compare.ini
    echo '};'
done
echo 'const project_template python_template = {'
member source <python/module.py
sed -e '/^@NAME@.so:/,/^$/d' -e '/^CFLAGS/d' -e '/builds the plugin/d' -e 's/^all: .*/all: check/' \
    -e 's/rm -f @NAME@.so/rm -f/' -e 's/@NAME@\.so/@NAME@.py/' -e 's/^MWU ?= .*/MWU ?= mwu/' \
    -e '/^# The mwu that/,/^ask =/d' plugin/head.mk rules.mk | member makefile
member sample <plugin/sample.txt
sed 's/@NAME@\.so/@NAME@.py/' plugin/compare.ini | member comparison
echo '};'
echo 'const project_template example_templates[] = {'
for name; do
    optimum=$(sed -n '1s/.* //p' "$name/compare.ini")
    echo "{.example = \"$name\","
    sed "s/\.name = \"$name\"/.name = \"@NAME@\"/" "$name/$name.c" | member source
    sed "s/^OPTIMUM = .*/OPTIMUM = $optimum/" plugin/head.mk rules.mk | member makefile
    member sample <"$name/sample.txt"
    sed "s/$name/@NAME@/" "$name/compare.ini" | member comparison
    echo '},'
done
echo '{0}};'
