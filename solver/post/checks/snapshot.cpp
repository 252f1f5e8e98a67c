#include "solver/post/checks/snapshot.h"

namespace sgbem {

LinearSnapshot take_snapshot(const SmallSlidingHistory& solution, const SecondOrder& second_order, int step) {
  const Interface& interface = solution.interface;
  const Mesh& mesh = solution.model.mesh;
  const bool is_unloaded = solution.is_unloaded(step);
  const States state = solution.states({step}, true);
  const Bodies::Fields fields = interface.recover(state);

  const Contacts contacts = solution.contacts(step);
  Vector allowed_overlap = solution.clearance(step);
  solution.laws.wear.add_depths(solution.law_state(step), allowed_overlap);
  for (int i = 0; i < allowed_overlap.size(); ++i) {
    allowed_overlap[i] += solution.laws.penetration(i, contacts.unbonded_force(i));
    allowed_overlap[i] = (is_unloaded ? 0 : allowed_overlap[i]) - interface.pairing.nodes[i].gap;
  }

  std::vector<Vec2> displacement = to_vectors(fields.displacement);
  SecondOrder::Correction correction = second_order(displacement);
  std::vector<Vec2> places(mesh.nodes.size());
  for (int i = 0; i < count(places); ++i)
    places[i] = mesh.nodes[i].place + displacement[i] + correction.displacement[i];
  const Matrix mechanical_displacement = solution.body_loads.without_expansion(fields.displacement, fields.intensities);
  std::vector<double> hoop_energies =
      second_order.hoop_energies(to_vectors(mechanical_displacement), correction.displacement);
  return {
      {solution.model, mesh, interface.pairing.nodes, is_unloaded, contacts.force, contacts.status,
       std::move(allowed_overlap), std::move(displacement), correction.bodies, DeformedCurves(mesh, std::move(places))},
      interface,
      to_vectors(fields.reaction + solution.structure.loads.forces * state.amplitudes() +
                 solution.body_loads.resultants * fields.intensities),
      std::move(correction),
      std::move(hoop_energies),
      solution.far_sides,
      mechanical_displacement,
      interface.nodal_forces * state.forces()};
}

}  // namespace sgbem
