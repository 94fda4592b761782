# Checks the order of the folders, from the #include lines of the files given.
BEGIN {
    split("core io solve certificate methods program", names, " ")
    for (k in names) rank[names[k]] = k + 0
}

function refuse(why) {
    printf "%s:%d: %s\n", FILENAME, FNR, why
    failed = 1
}

/^#include "[a-z]*\// {
    split(FILENAME, from, "/")
    split($2, to, /["\/]/)
    if (!(to[2] in rank)) next
    if (from[1] != "engine") {
        refuse("only the engine may include its private headers")
    } else if (!(from[2] in rank) || rank[to[2]] > rank[from[2]]) {
        refuse(from[2] " may not use " to[2])
    } else if (from[2] == "methods" && to[2] != "methods" && to[2] != "core" &&
               from[3] != "internal.h" && from[3] != "solver.c") {
        refuse("a method reaches the solve through methods/internal.h alone")
    }
}

END { exit failed }
