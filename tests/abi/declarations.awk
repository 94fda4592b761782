# Reads the public headers after `cc -E -dD`. With -v want=names it prints the names that they
# export. Otherwise it prints C that compiles and links only against headers and libraries that
# keep all of their promises: constants, layouts, types and symbols.
BEGIN {
    # The library allocates these, and their headers say that they may grow at the end.
    GROWING = " mwu_problem mwu_query mwu_form mwu_standing mwu_reply mwu_result " \
              "mwu_certificate mwu_proof mwu_sweep "
    NAME = "[A-Za-z_][A-Za-z0-9_]*"
}

/^# [0-9]+ "/ { ours = $0 ~ /\/mwu\/[a-z_]*\.h"/; next }
!ours { next }

/^#define MWU_/ && $2 != "MWU_ABI_VERSION" && want != "names" {
    name = $2
    sub(/\(.*/, "", name)
    printf "#ifndef %s\n#error \"%s is gone\"\n#endif\n%s\n", name, name, $0
}
/^#/ { next }

{
    for (k = 1; k <= length($0); k++) {
        c = substr($0, k, 1)
        text = text c
        depth += (c == "{") - (c == "}")
        if (depth == 0 && (c == ";" || (c == "}" && text ~ /^ *static /))) {
            sub(/^ */, "", text)
            declare(text)
            text = ""
        }
    }
    text = text " "
}

# The name that a declaration introduces.
function name_of(text) {
    gsub(/__attribute__\(\(visibility\("default"\)\)\)/, "", text)
    if (match(text, "^[^(]*\\(\\*" NAME)) {
        text = substr(text, 1, RLENGTH)
    } else {
        sub(/ *[[(;=].*/, "", text)
    }
    sub(/ *$/, "", text)
    match(text, NAME "$")
    return substr(text, RSTART)
}

function body_of(text) {
    sub(/^[^{]*[{]/, "", text)
    sub(/[}][^}]*$/, "", text)
    return text
}

function require(condition, what) {
    printf "_Static_assert(%s, \"%s changed\");\n", condition, what
}

function declare(text,    name) {
    if (text ~ /visibility\("default"\)/) {
        name = name_of(text)
        if (want == "names") {
            print name
            return
        }
        printf "extern __typeof__(%s) %s;\n%s\n", name, name, text
        if (name !~ /_entry$/) {
            printf "__typeof__(%s) *use_%s = %s%s;\n", name, name, "&", name
        }
    } else if (want == "names" || text ~ /^static /) {
        return
    } else if (text ~ /^(typedef )?enum[^;]*[{]/) {
        check_enum(body_of(text))
    } else if (text ~ /^(typedef )?struct[^;]*[{]/) {
        split(text, words, " ")
        check_struct(words[2 + (words[1] == "typedef")], body_of(text))
    } else {
        print text
    }
}

function check_enum(body,    count, items, i, name) {
    count = split(body, items, ",")
    gsub(/MWU_/, "OLD_MWU_", body)
    print "enum {" body "};"
    for (i = 1; i <= count; i++) {
        if (items[i] ~ /MWU_/) {
            name = name_of(items[i])
            require("(int)OLD_" name " == (int)" name, name)
        }
    }
}

function check_struct(type, body,    count, members, i, parts, n, j) {
    print "typedef struct {" body "} old_" type ";"
    require("sizeof(" type ") " (index(GROWING, " " type " ") ? ">=" : "==") " sizeof(old_" type ")",
            "the size of " type)
    count = split(body, members, ";")
    for (i = 1; i < count; i++) {
        n = split(members[i], parts, members[i] ~ /\(/ ? ";" : ",")
        for (j = 1; j <= n; j++) {
            check_member(type, name_of(parts[j]))
        }
    }
}

function check_member(type, name) {
    require("offsetof(" type ", " name ") == offsetof(old_" type ", " name ")",
            "the place of " type "." name)
    require("__builtin_types_compatible_p(__typeof__(((" type " *)0)->" name "), " \
            "__typeof__(((old_" type " *)0)->" name "))", "the type of " type "." name)
}
