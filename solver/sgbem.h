#ifndef SGBEM_H
#define SGBEM_H

/* The C interface of SGBEM Contact: every filter and reader of the reference, by name, on plain arrays. Link with
 * libsgbem. docs/embedding.md has an example.
 *
 * No function throws or aborts on bad input. Each returns a status, and sgbem_last_error gives the message. Texts are
 * UTF-8. Arguments are copied. One thread at a time may use a filter, and separate filters are independent. */

#include <stddef.h>
#include <stdint.h>

/* Later versions of the interface only add functions. They never change an existing declaration or structure. */
#define SGBEM_INTERFACE_VERSION 2

#if defined(__GNUC__) && !defined(_WIN32)
#define SGBEM_API __attribute__((visibility("default")))
#elif defined(_WIN32) && defined(SGBEM_BUILDING)
#define SGBEM_API __declspec(dllexport)
#else
#define SGBEM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sgbem_status { SGBEM_OK, SGBEM_ERROR, SGBEM_STOPPED } sgbem_status;

/* The type that a front end should store. All numbers are passed as doubles. */
typedef enum sgbem_type { SGBEM_REAL, SGBEM_INTEGER, SGBEM_BYTE, SGBEM_TEXT } sgbem_type;

typedef struct sgbem_array {
  const char* name;
  int type;                 /* an sgbem_type */
  int components;           /* the number of values in a tuple */
  size_t size;              /* the number of values */
  const double* numbers;    /* tuple after tuple; unused for SGBEM_TEXT */
  const char* const* texts; /* used only for SGBEM_TEXT */
} sgbem_array;

typedef struct sgbem_arrays {
  size_t count;
  const sgbem_array* arrays;
} sgbem_arrays;

/* Points, cells and named arrays, laid out like a VTK unstructured grid. A table has only row_data. Zero the members
 * that you do not use. */
typedef struct sgbem_data {
  size_t point_count;
  const double* points; /* x, y and z of each point */
  size_t cell_count;
  const uint8_t* cell_types; /* VTK's numbers: 1 vertex, 3 line, 4 polyline, 5 triangle, 7 polygon, and so on */
  const int* offsets;        /* cell_count + 1 indices into connectivity, rising from 0 */
  const int* connectivity;   /* the points of each cell, numbered from 0 */
  sgbem_arrays point_data, cell_data, field_data, row_data;
  int single_precision;   /* of an input: 1 if the coordinates were stored as floats */
  int partition;          /* of an input: the MPI rank that the block came from */
  const char* block_name; /* of an input: NULL unless the block belongs to a composite data set */
} sgbem_data;

typedef struct sgbem_filter sgbem_filter;

/* Receives the fraction of the work that is done, and the name of its stage, on the thread that called sgbem_output. It
 * returns 0 to stop the run. It must not call a function on the same filter. */
typedef int (*sgbem_progress)(double fraction, const char* stage, void* context);

/* Returns the triangles of a line of text, as six coordinates each, and stores their number. The unit is the font size,
 * and the baseline is y = 0. The coordinates are copied at once. */
typedef const double* (*sgbem_font)(const char* text, size_t* triangles, void* context);

/* Receives each error and each warning once, when it arises, on the thread that called sgbem_output. */
typedef void (*sgbem_messages)(const char* message, int is_error, void* context);

/* The library's SGBEM_INTERFACE_VERSION, and its release, such as "1.1.0". */
SGBEM_API int sgbem_interface_version(void);
SGBEM_API const char* sgbem_version(void);

/* The message of this thread's last call that returned a status. It is empty after SGBEM_OK. */
SGBEM_API const char* sgbem_last_error(void);

/* name is SGBEMContact, SGBEMRefineBoundary, SGBEMInterior, SGBEMDXFReader or SGBEMGmshReader. */
SGBEM_API sgbem_status sgbem_create(const char* name, sgbem_filter** filter);
SGBEM_API void sgbem_destroy(sgbem_filter* filter);

/* Sets a property to its cells: one for a number, a choice or a text, and row after row for a table. A property that
 * was never set has the value that the input stores, or else its default. Values are checked when the filter runs. */
SGBEM_API sgbem_status sgbem_set_property(sgbem_filter* filter, const char* name, const char* const* cells,
                                          size_t count);

/* Sets the input to one data set, or to several blocks. Another filter's output may be passed as it is. */
SGBEM_API sgbem_status sgbem_set_input(sgbem_filter* filter, const sgbem_data* blocks, size_t count);

/* Either callback may be NULL. Without a font, the labels of the set-up picture have their text only in the array
 * Label. */
SGBEM_API sgbem_status sgbem_set_progress(sgbem_filter* filter, sgbem_progress progress, void* context);
SGBEM_API sgbem_status sgbem_set_font(sgbem_filter* filter, sgbem_font font, void* context);

/* Makes the next sgbem_output read a file again, or repeat a solve that was stopped. */
SGBEM_API sgbem_status sgbem_invalidate(sgbem_filter* filter);

/* Gives the data on a port at a time, and computes only what is out of date. If the run failed or was stopped, the data
 * holds what was completed, and may be empty. It is valid until the next call for that port, or sgbem_destroy. */
SGBEM_API sgbem_status sgbem_output(sgbem_filter* filter, int port, double time, const sgbem_data** data);

/* Gives a read-only property, such as Summary, LastWarnings or EstimatedError. It is valid until the next call of this
 * function on the filter. */
SGBEM_API sgbem_status sgbem_information(sgbem_filter* filter, const char* name, const sgbem_array** values);

/* Gives the filter's properties as a table with the columns Name, Type, Default, Choices, Columns and Format. Lists
 * have one item on each line. It is valid until sgbem_destroy. */
SGBEM_API sgbem_status sgbem_schema(sgbem_filter* filter, const sgbem_data** table);

/* Returns the array of that name, or NULL. */
SGBEM_API const sgbem_array* sgbem_find(const sgbem_arrays* arrays, const char* name);

/* Since version 2 */

/* The callback may be NULL. */
SGBEM_API sgbem_status sgbem_set_messages(sgbem_filter* filter, sgbem_messages messages, void* context);

/* Gives the number that stored cells mean for a property, as a front end needs it to fill in its panel. A choice may be
 * stored by its name. The cells are in the filter's information StoredSetup. */
SGBEM_API sgbem_status sgbem_stored_number(const char* name, const char* const* cells, size_t count, double* number);

#ifdef __cplusplus
}
#endif

#endif
