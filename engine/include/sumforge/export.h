/* Marks what the shared library exports. */
#ifndef SUMFORGE_EXPORT_H
#define SUMFORGE_EXPORT_H

#define SUMFORGE_API __attribute__((visibility("default")))

#endif
