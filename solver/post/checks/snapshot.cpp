#include "solver/post/checks/snapshot.h"

namespace sgbem {

LinearSnapshot take_snapshot(const SmallSlidingHistory& record, const SecondOrder& second_order, int step) {
  const Interface& interface = record.interface;
  const Mesh& mesh = record.model.mesh;
  const bool is_unloaded = step == 0 && record.model.setup.initial_state == InitialState::unloaded;
  const States state = record.states({step}, true);
  const Bodies::Fields fields = interface.recover(state);

  const Contacts contacts = record.contacts(step);
  Vector sinking = record.clearance(step);
  record.laws.wear.add_depths(record.law_state(step), sinking);
  for (int i = 0; i < sinking.size(); ++i) {
    sinking[i] += record.laws.penetration(i, contacts.pressing(i));
    sinking[i] = (is_unloaded ? 0 : sinking[i]) - interface.pairing.nodes[i].gap;
  }

  std::vector<Vec2> displacement = to_vectors(fields.displacement);
  SecondOrder::Correction correction = second_order(displacement);
  std::vector<Vec2> places(mesh.nodes.size());
  for (int i = 0; i < count(places); ++i)
    places[i] = mesh.nodes[i].place + displacement[i] + correction.displacement[i];
  std::vector<double> hoop_energies(mesh.bodies.size());
  const Matrix strained = record.body_loads.without_expansion(fields.displacement, fields.intensities);
  const std::vector<Vec2> by_node = to_vectors(strained);
  for (int body = 0; body < count(hoop_energies); ++body)
    hoop_energies[body] = second_order.hoop_energy(body, by_node, correction.displacement);
  return {{record.model, mesh, interface.pairing.nodes, is_unloaded, contacts.force, contacts.status,
           std::move(sinking), std::move(displacement), correction.bodies, DeformedCurves(mesh, std::move(places))},
          interface,
          to_vectors(fields.reaction + record.structure.loads.forces * state.amplitudes() +
                     record.body_loads.resultants * fields.intensities),
          std::move(correction),
          std::move(hoop_energies),
          record.far_sides,
          strained,
          interface.nodal_forces * state.forces()};
}

}  // namespace sgbem
