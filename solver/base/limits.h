#pragma once

#include <cstddef>

namespace sgbem {

constexpr int max_model_elements = 200'000;            ///< boundary elements in a model
constexpr int max_input_points = 2'000'000;            ///< points of an input geometry that is meshed to a tolerance
constexpr int max_time_steps = 2'000'000;              ///< applies to the output steps, and to the accepted time steps
constexpr int max_formula_length = 10'000;             ///< characters in a formula
constexpr int max_formula_depth = 200;                 ///< nesting depth of brackets and unary signs
constexpr size_t max_file_bytes = size_t{256} << 20U;  ///< bytes in an input file
constexpr int max_curves = 500'000;  ///< entities in a drawing, counting each block copy and spline point
constexpr int max_layers = 10'000;   ///< layers in a DXF file
constexpr int max_block_depth = 32;  ///< nesting depth of DXF blocks

/// Throws if `elements` exceeds `limit`, which is either `max_model_elements` or `max_input_points`.
void require_element_count(double elements, int limit = max_model_elements);

/// Throws if `curves` exceeds `max_curves`.
void require_curve_count(double curves);

/// Throws if `items`, the number of nodes or of elements in a mesh file, exceeds `max_input_points`.
void require_mesh_size(int items);

}  // namespace sgbem
