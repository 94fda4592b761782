/* The open() and close() of a plugin whose instance is one structure with arrays, read from a file
 * of words. Errors stick to the text, as in mwu/text.h. */
#ifndef MWU_MODEL_H
#define MWU_MODEL_H

#include <mwu/text.h>

MWU_BEGIN_DECLS

/* Makes *model, of `size` zeroed bytes, and has `read` fill it in. The text starts with # as the
 * mark of a comment, and with wrapping on. A word that is left over is an error. */
MWU_API mwu_status mwu_model_open(mwu_context *context, const char *path, size_t size,
                                  void (*read)(mwu_text *text, void *model), void **model);

/* Frees a model with all its arrays. */
MWU_API void mwu_model_close(void *model);

/* During `read`, these give an array that belongs to the model: zeroed, or with the text's next
 * `count` numbers. They give NULL exactly if the text has failed. */
MWU_API void *mwu_model_allocate(mwu_text *text, int64_t count, size_t size);
MWU_API double *mwu_model_read_reals(mwu_text *text, int64_t count, const char *what, double least,
                                     double most);
MWU_API int32_t *mwu_model_read_integers(mwu_text *text, int64_t count, const char *what,
                                         int32_t least, int32_t most);

/* A whole number from 1 to `count`, less 1. */
MWU_API int32_t mwu_model_read_index(mwu_text *text, const char *what, int32_t count);

MWU_END_DECLS
#endif
