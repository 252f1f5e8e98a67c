/* Drives every filter through the C interface: interface_test DXF_FILE */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver/sgbem.h"

static int failures = 0;

static void check(int holds, const char* condition, int line) {
  if (holds) return;
  printf("line %d: %s is false. The last error is: %s\n", line, condition, sgbem_last_error());
  ++failures;
}

#define CHECK(condition) check((condition) != 0, #condition, __LINE__)
#define OK(call) CHECK((call) == SGBEM_OK)
#define FAILS(call, words) CHECK((call) == SGBEM_ERROR && strstr(sgbem_last_error(), words) != NULL)
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static void set(sgbem_filter* filter, const char* name, const char* value) {
  OK(sgbem_set_property(filter, name, &value, 1));
}

static const sgbem_array* information(sgbem_filter* filter, const char* name) {
  const sgbem_array* values = NULL;
  OK(sgbem_information(filter, name, &values));
  return values;
}

/* A unit square on a rigid line, with a pressure of 100 t on its top. The set-up is stored in field arrays. */
static sgbem_data square(void) {
  static const double points[] = {0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 1, 0, -1, 0, 0, 2, 0, 0};
  static const uint8_t types[] = {4, 3, 3};
  static const int offsets[] = {0, 4, 6, 8};
  static const int connectivity[] = {0, 1, 2, 3, 3, 0, 4, 5};
  static const char* const tags[] = {"sides", "top", "floor"};
  static const char* const materials[] = {"floor", "rigid", ""};
  static const char* const conditions[] = {"top", "pressure", "100*t"};
  static const char* const contacts[] = {"sides", "floor", "0", "1e12"};
  static const double modulus[] = {1000};
  static const sgbem_array cells[] = {{"Tag", SGBEM_TEXT, 1, 3, NULL, tags}};
  static const sgbem_array fields[] = {{"SGBEM_Materials", SGBEM_TEXT, 1, 3, NULL, materials},
                                       {"SGBEM_BoundaryConditions", SGBEM_TEXT, 1, 3, NULL, conditions},
                                       {"SGBEM_Contacts", SGBEM_TEXT, 1, 4, NULL, contacts},
                                       {"SGBEM_YoungsModulus", SGBEM_REAL, 1, 1, modulus, NULL}};
  const sgbem_data data = {
      6, points, 3, types, offsets, connectivity, .cell_data = {1, cells}, .field_data = {COUNT(fields), fields}};
  return data;
}

static sgbem_filter* filter_on(const char* name, const sgbem_data* input) {
  sgbem_filter* filter = NULL;
  OK(sgbem_create(name, &filter));
  OK(sgbem_set_input(filter, input, 1));
  return filter;
}

static double last_displacement(sgbem_filter* contact) {
  const sgbem_data* history = NULL;
  OK(sgbem_output(contact, 2, 0, &history));
  const sgbem_array* column = sgbem_find(&history->row_data, "DisplacementY_top");
  return column != NULL ? column->numbers[column->size - 1] : NAN;
}

static void refines_solves_and_fills_the_interior(void) {
  const sgbem_data input = square();
  const sgbem_data *mesh = NULL, *boundary = NULL, *inside = NULL;
  sgbem_filter* refine = filter_on("SGBEMRefineBoundary", &input);
  set(refine, "ElementSize", "0.1");
  OK(sgbem_output(refine, 0, 0, &mesh));
  CHECK(mesh->cell_count >= 40);

  sgbem_filter* contact = filter_on("SGBEMContact", mesh);
  CHECK(fabs(last_displacement(contact) + 100 * (1 - 0.3 * 0.3) / 1000) < 1e-7);
  set(contact, "PlaneModel", "Plane Stress");
  set(contact, "YoungsModulus", "2000");
  OK(sgbem_set_input(contact, mesh, 1)); /* the stored modulus must not replace the given one */
  CHECK(fabs(last_displacement(contact) + 100.0 / 2000) < 1e-7);
  OK(sgbem_output(contact, 0, 0.5, &boundary));
  CHECK(information(contact, "SolveCount")->numbers[0] == 2);
  CHECK(strstr(information(contact, "Summary")->texts[0], "Small sliding") != NULL);
  CHECK(information(contact, "TimestepValues")->size == 21);

  sgbem_filter* interior = filter_on("SGBEMInterior", boundary);
  OK(sgbem_output(interior, 0, 0, &inside));
  const sgbem_array* stress = sgbem_find(&inside->point_data, "Stress");
  CHECK(inside->point_count > boundary->point_count / 2 && stress->components == 6 &&
        stress->size == 6 * inside->point_count);
  for (size_t point = 0; point < inside->point_count; ++point) CHECK(fabs(stress->numbers[6 * point + 1] + 50) < 1e-3);
  sgbem_destroy(interior);
  sgbem_destroy(contact);
  sgbem_destroy(refine);
}

static void answers_questions_about_the_stress(void) {
  const sgbem_data input = square();
  const char* const peak[] = {"Peak", "VonMises", "", "", "0.5"};
  const char* const points[] = {"StressAt", "1", "0.5", "0.999", "3", "3"};
  sgbem_filter* contact = filter_on("SGBEMContact", &input);
  set(contact, "PlaneModel", "Plane Stress");
  set(contact, "ErrorTolerance", "0.01");
  CHECK(last_displacement(contact) < 0);
  OK(sgbem_set_property(contact, "Query", peak, COUNT(peak)));
  const sgbem_array* answer = information(contact, "Answer");
  CHECK(answer->size == 8 && answer->texts[0][0] == 0 && fabs(atof(answer->texts[1]) - 50) < 0.01);
  OK(sgbem_set_property(contact, "Query", points, COUNT(points)));
  answer = information(contact, "Answer");
  CHECK(answer->size == 13 && fabs(atof(answer->texts[2]) + 100) < 0.01 && strcmp(answer->texts[7], "nan") == 0);
  set(contact, "Query", "Peek");
  CHECK(strstr(information(contact, "Answer")->texts[0], "must be Peak") != NULL);
  CHECK(information(contact, "SolveCount")->numbers[0] == 1);
  sgbem_destroy(contact);
}

static int stop_halfway(double fraction, const char* stage, void* calls) {
  ++*(int*)calls;
  return stage != NULL && fraction < 0.65;
}

static void stops_and_solves_again(void) {
  const sgbem_data input = square();
  const sgbem_data* history = NULL;
  int calls = 0;
  sgbem_filter* contact = filter_on("SGBEMContact", &input);
  OK(sgbem_set_progress(contact, stop_halfway, &calls));
  CHECK(sgbem_output(contact, 2, 0, &history) == SGBEM_STOPPED && strstr(sgbem_last_error(), "are kept") != NULL);
  CHECK(calls > 5 && history->row_data.arrays[0].size > 5 && history->row_data.arrays[0].size < 21);
  OK(sgbem_set_progress(contact, NULL, NULL));
  OK(sgbem_invalidate(contact));
  OK(sgbem_output(contact, 2, 0, &history));
  CHECK(history->row_data.arrays[0].size == 21 && sgbem_last_error()[0] == 0);
  sgbem_destroy(contact);
}

static const double* one_triangle(const char* text, size_t* triangles, void* calls) {
  static const double corners[] = {0, 0, 1, 0, 0, 1};
  *(size_t*)calls += *triangles = text[0] != 0 ? 1 : 0;
  return corners;
}

static void reads_draws_and_picks_without_solving(const char* path) {
  const sgbem_data *outlines = NULL, *picture = NULL;
  sgbem_filter* reader = NULL;
  OK(sgbem_create("SGBEMDXFReader", &reader));
  FAILS(sgbem_output(reader, 0, 0, &outlines), "FileName: It is not set");
  set(reader, "FileName", "missing.dxf");
  FAILS(sgbem_output(reader, 0, 0, &outlines), "missing.dxf");
  set(reader, "FileName", path);
  OK(sgbem_output(reader, 0, 0, &outlines));
  CHECK(information(reader, "LayerInfo")->size >= 2);
  set(reader, "Layers", "0");
  FAILS(sgbem_output(reader, 0, 0, &outlines), "no flag after");
  OK(sgbem_set_property(reader, "Layers", NULL, 0));
  OK(sgbem_output(reader, 0, 0, &outlines));

  sgbem_filter* contact = filter_on("SGBEMContact", outlines);
  OK(sgbem_output(contact, 3, 0, &picture));
  const size_t without_letters = picture->cell_count;
  size_t letters = 0;
  OK(sgbem_set_font(contact, one_triangle, &letters));
  OK(sgbem_output(contact, 3, 0, &picture));
  CHECK(letters > 0 && picture->cell_count == without_letters + letters);
  const char* const point[] = {"0", "0"};
  OK(sgbem_set_property(contact, "PickPoint", point, 2));
  CHECK(information(contact, "PickedEdge")->size == 4 && information(contact, "BodyChoices")->size == 2);
  CHECK(information(contact, "SolveCount")->numbers[0] == 0);
  sgbem_destroy(contact);
  sgbem_destroy(reader);
}

static void returns_errors_as_values(void) {
  sgbem_data input = square();
  const sgbem_data* output = NULL;
  const sgbem_array* values = NULL;
  sgbem_filter* filter = NULL;
  FAILS(sgbem_create("Contact", &filter), "SGBEMContact");
  FAILS(sgbem_output(filter, 0, 0, &output), "filter is NULL");
  FAILS(sgbem_create(NULL, &filter), "name is NULL");
  OK(sgbem_create("SGBEMInterior", &filter));
  FAILS(sgbem_output(filter, 0, 0, &output), "Boundary output");
  sgbem_destroy(filter);

  filter = filter_on("SGBEMContact", &input);
  FAILS(sgbem_set_property(filter, "YoungModulus", NULL, 0), "Did you mean YoungsModulus?");
  FAILS(sgbem_set_property(filter, "Contacts", NULL, 4), "cells is NULL");
  FAILS(sgbem_output(filter, 4, 0, &output), "no port 4");
  FAILS(sgbem_output(filter, 0, NAN, &output), "not a number");
  OK(sgbem_output(filter, 2, 0, &output));
  FAILS(sgbem_set_input(filter, output, 1), "is a table");
  FAILS(sgbem_information(filter, "Error", &values), "no information");
  set(filter, "Sliding", "Far");
  FAILS(sgbem_output(filter, 0, 1, &output), "Automatic, Small, Large");
  CHECK(output->point_count == 0);
  OK(sgbem_output(filter, 3, 0, &output));
  set(filter, "Sliding", "small");
  OK(sgbem_output(filter, 0, 1, &output));

  const int outside[] = {0, 1, 2, 3, 3, 0, 4, 6};
  input.connectivity = outside;
  OK(sgbem_set_input(filter, &input, 1));
  FAILS(sgbem_output(filter, 0, 1, &output), "Cell 2");
  const int decreasing[] = {0, 4, 2, 8};
  input.offsets = decreasing;
  FAILS(sgbem_set_input(filter, &input, 1), "offsets");
  input.point_count = (size_t)-1;
  FAILS(sgbem_set_input(filter, &input, 1), "too many");
  sgbem_destroy(filter);
  sgbem_destroy(NULL);
}

static void count_message(const char* message, int is_error, void* errors) {
  if (is_error && strstr(message, "Sliding") != NULL) ++*(int*)errors;
}

static void serves_a_panel(void) {
  const sgbem_data input = square();
  const sgbem_data* output = NULL;
  sgbem_filter* filter = filter_on("SGBEMContact", &input);
  const sgbem_array* stored = information(filter, "StoredSetup");
  CHECK(stored->size >= 6 && strcmp(stored->texts[0], "BoundaryConditions") == 0 &&
        strcmp(stored->texts[1], "top") == 0);
  double number = 0;
  OK(sgbem_stored_number("Sliding", (const char*[]){"large"}, 1, &number));
  CHECK(number == 2);
  FAILS(sgbem_stored_number("Sliding", (const char*[]){"far"}, 1, &number), "its choices are");
  FAILS(sgbem_stored_number("Slide", NULL, 0, &number), "no property");

  int errors = 0;
  OK(sgbem_set_messages(filter, count_message, &errors));
  set(filter, "Sliding", "Far");
  for (int port = 0; port < 3; ++port) FAILS(sgbem_output(filter, port, 1, &output), "Sliding");
  CHECK(errors == 1);
  sgbem_destroy(filter);
}

int main(int argc, char** argv) {
  CHECK(argc == 2 && sgbem_interface_version() == SGBEM_INTERFACE_VERSION && sgbem_version()[0] != 0);
  refines_solves_and_fills_the_interior();
  answers_questions_about_the_stress();
  stops_and_solves_again();
  reads_draws_and_picks_without_solving(argv[argc - 1]);
  returns_errors_as_values();
  serves_a_panel();
  return failures == 0 ? 0 : 1;
}
