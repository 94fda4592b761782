#include "program/experiment/digest.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { CHUNK_SIZE = 1 << 16, NUMBER_SIZE = 32 };

static digest spell(XXH128_hash_t hash)
{
    digest sum;
    snprintf(sum.text, sizeof sum.text, "%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
    return sum;
}

digest digest_file(const char *path)
{
    digest sum = {""};
    struct stat kind;
    if (stat(path, &kind) != 0 || !S_ISREG(kind.st_mode)) {
        return sum;
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return sum;
    }
    XXH3_state_t *state = XXH3_createState();
    if (state && XXH3_128bits_reset(state) == XXH_OK) {
        char chunk[CHUNK_SIZE];
        ssize_t size = 0;
        while ((size = read(descriptor, chunk, sizeof chunk)) > 0) {
            XXH3_128bits_update(state, chunk, size);
        }
        sum = size == 0 ? spell(XXH3_128bits_digest(state)) : sum;
    }
    XXH3_freeState(state);
    close(descriptor);
    return sum;
}

void digest_add(digest *sum, const char *text)
{
    char both[2 * DIGEST_LENGTH + 1];
    snprintf(both, sizeof both, "%s%s", sum->text, spell(XXH3_128bits(text, strlen(text))).text);
    *sum = spell(XXH3_128bits(both, strlen(both)));
}

void digest_add_options(digest *sum, const mwu_options *options, const json_t *known)
{
    const mwu_option *option = NULL;
    for (int32_t k = 0; (option = mwu_options_at(options, k)); k++) {
        const char *name = option->name;
        const char *text = mwu_options_text(options, name);
        if (!text || option->type == MWU_OPTION_PATH || strcmp(name, "kill_after") == 0 ||
            (known && !json_object_get(known, name) && !mwu_options_given(options, name))) {
            continue;
        }
        char number[NUMBER_SIZE] = ""; /* so that 0.1 is 1e-1, and yes is true */
        if (option->type == MWU_OPTION_REAL) {
            snprintf(number, sizeof number, "%.17g", mwu_options_real(options, name));
        } else if (option->type == MWU_OPTION_INTEGER) {
            snprintf(number, sizeof number, "%" PRId64, mwu_options_integer(options, name));
        } else if (option->type == MWU_OPTION_FLAG) {
            snprintf(number, sizeof number, "%d", mwu_options_flag(options, name));
        }
        digest_add(sum, name);
        digest_add(sum, *number ? number : text);
    }
}
