/* What a solution file calls itself. The version goes up when a reader of the old one would
 * misread a file; adding a member does not. */
#ifndef MWU_CERTIFICATE_FORMAT_H
#define MWU_CERTIFICATE_FORMAT_H

#define SOLUTION_FORMAT "mwu-solution"
#define SOLUTION_OPTIONS "plugin_options"
enum { SOLUTION_VERSION = 1 };

#define SOLUTION_SIZE "assumed_size"

#endif
