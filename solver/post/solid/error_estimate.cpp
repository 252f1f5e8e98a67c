// A quadratic element has a linear stress. Its error is then mostly the second Legendre polynomial across it, e P2,
// which makes the slope of the stress jump by 12 e / h between elements. On an irregular mesh, and at a singular point,
// the stress itself jumps too, by 2 e. Such a disturbance has the wavelength h, and so reaches to the depth h / (2 pi).
#include "solver/post/solid/error_estimate.h"

namespace sgbem::solid {
namespace {

/// An element's stress along one of its edges.
struct EdgeStress {
  EdgeStress(const Mesh& mesh, const Mesh::Element& element, const std::array<Tensor, 6>& stresses, int edge)
      : ends{stresses[edge], stresses[(edge + 1) % 3]} {
    const Vec3 start = mesh.nodes[element.nodes[edge]];
    const Vec3 along = mesh.nodes[element.nodes[(edge + 1) % 3]] - start;
    const double foot = dot(mesh.nodes[element.nodes[(edge + 2) % 3]] - start, along) / dot(along, along);
    length = norm(along);
    height = 2 * element.area / length;
    slope = 1 / height * (stresses[(edge + 2) % 3] - (1 - foot) * ends[0] - foot * ends[1]);
  }

  std::array<Tensor, 2> ends;
  double length;
  double height;  ///< of the element over the edge
  Tensor slope;   ///< of the stress, into the element
};

}  // namespace

ErrorEstimate::ErrorEstimate(const Model& model, const Snapshot& snapshot, Depths& depths)
    : of_stress(model.mesh.points.size()) {
  const Mesh& mesh = model.mesh;
  std::vector<std::array<Tensor, 6>> stresses(mesh.elements.size());
  for (int e = 0; e < count(stresses); ++e) stresses[e] = element_stresses(model, snapshot.actual(), e);
  double worst = 0;
  for (int e = 0; e < count(stresses); ++e) {
    const Mesh::Element& element = mesh.elements[e];
    double own_energy = 0, largest = 0;
    for (int edge = 0; edge < 3 && !model.rigid(element.body); ++edge) {
      const int f = element.neighbours[edge];
      if (f < 0) continue;
      const Mesh::Element& other = mesh.elements[f];
      const EdgeStress own(mesh, element, stresses[e], edge);
      const EdgeStress beyond(
          mesh, other, stresses[f],
          static_cast<int>(std::ranges::find(other.nodes, element.nodes[3 + edge]) - other.nodes.begin()) - 3);
      // A disturbance along an edge reaches no further into the element than the edge is long.
      const double reach = std::min(own.height, own.length);
      const std::array jumps{own.ends[0] - beyond.ends[1], own.ends[1] - beyond.ends[0]};
      const double jump =
          (jumps[0].squared_norm() + jumps[1].squared_norm() + (jumps[0] + jumps[1]).squared_norm()) / 6;
      const double bend = other.face == element.face ? (own.slope + beyond.slope).squared_norm() *
                                                           std::pow(std::min(reach, beyond.height) / 12, 2)
                                                     : 0;
      const double square = bend + jump / 4;
      largest = std::max(largest, square);
      const double volume = own.length * reach / 2 * std::min(reach / (2 * pi), depths.under(e) / 2);
      own_energy += square / 5 * volume / (2 * model.materials[element.body].young());
    }
    for (const int point : element.points) of_stress[point] = std::max(of_stress[point], std::sqrt(largest));
    energy += own_energy;
    if (own_energy > worst) std::tie(worst, worst_element) = std::pair(own_energy, e);
  }
}

}  // namespace sgbem::solid
