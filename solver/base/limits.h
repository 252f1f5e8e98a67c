#pragma once

#include <cstddef>

namespace sgbem {

constexpr int most_elements = 200'000;
constexpr int most_points = 2'000'000;  ///< of a geometry that is meshed to a tolerance
constexpr int most_steps = 2'000'000;   ///< output steps, and accepted ones
constexpr int longest_formula = 10'000;
constexpr int deepest_formula = 200;                 ///< nested brackets and signs
constexpr size_t largest_file = size_t{256} << 20U;  ///< bytes
constexpr int most_curves = 500'000;  ///< of a drawing, with every copy of its blocks; a spline counts by its points
constexpr int most_layers = 10'000;
constexpr int deepest_block = 32;  ///< blocks within blocks

/// Throws if there are more than `most`, which is one of the first two limits.
void require_element_count(double elements, int most = most_elements);

/// Throws if there are more than `most_curves`.
void require_curve_count(double curves);

/// Throws if a mesh file has more nodes, or more elements, than `most_points`.
void require_mesh_size(int items);

}  // namespace sgbem
