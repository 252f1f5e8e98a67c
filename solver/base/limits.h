#pragma once

#include <cstddef>

namespace sgbem {

constexpr int max_model_elements = 200'000;            ///< maximum number of boundary elements in a model
constexpr int max_input_points = 2'000'000;            ///< maximum number of points in a geometry meshed to a tolerance
constexpr int max_time_steps = 2'000'000;              ///< maximum number of output steps, and of accepted time steps
constexpr int max_formula_length = 10'000;             ///< maximum number of characters in a formula
constexpr int max_formula_depth = 200;                 ///< maximum nesting depth of brackets and unary signs
constexpr size_t max_file_bytes = size_t{256} << 20U;  ///< maximum size of an input file, in bytes
constexpr int max_curves = 500'000;                    ///< maximum number of entities, block copies and spline points
constexpr int max_layers = 10'000;                     ///< maximum number of layers in a DXF file
constexpr int max_block_depth = 32;                    ///< maximum nesting depth of DXF blocks

/// Throws if `elements` exceeds `limit`, which is either `max_model_elements` or `max_input_points`.
void require_element_count(double elements, int limit = max_model_elements);

/// Throws if `curves` exceeds `max_curves`.
void require_curve_count(double curves);

/// Throws if `items`, the number of nodes or of elements in a mesh file, exceeds `max_input_points`.
void require_mesh_size(int items);

}  // namespace sgbem
