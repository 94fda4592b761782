/* The files of a new project. The build makes them from examples/. */
#ifndef MWU_PROGRAM_CLI_TEMPLATES_H
#define MWU_PROGRAM_CLI_TEMPLATES_H

/* In each text @NAME@, @PKGCONFIG@ and @SOLVERS@ are still to be filled in. */
typedef struct project_template {
    const char *source, *makefile, *sample, *comparison;
    const char *example; /* its name in the gallery, if it is from there */
} project_template;

extern const project_template plugin_template, method_template, python_template;

/* Up to one with no name. */
extern const project_template example_templates[];

/* Where `make install` puts the documentation. */
extern const char docs_folder[];

#endif
