#!/bin/sh
# embed.sh FOLDER DOCS: writes the templates in FOLDER as C, so that `mwu new` needs no data files.
set -eu
cd "$1"

# member NAME FILE...
member() {
    echo "    .$1 ="
    shift
    sed -e 's/[\\"?]/\\&/g' -e 's/.*/        "&\\n"/' "$@"
    echo '    ,'
}

echo '#include "program/cli/templates.h"'
printf 'const char docs_folder[] = "%s";\n' "$2"
for kind in plugin method; do
    echo "const project_template ${kind}_template = {"
    member source $kind/module.c
    member makefile $kind/head.mk rules.mk
    member sample $kind/sample.txt
    member comparison $kind/compare.ini
    echo '};'
done
