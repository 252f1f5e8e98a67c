#include "solver/checks/snapshot.h"

namespace sgbem {

LinearSnapshot take_snapshot(const Record& record, const SecondOrder& second_order, int step) {
  const Interface& interface = record.interface;
  const Mesh& mesh = record.model.mesh;
  const bool is_unloaded = step == 0 && record.model.setup.initial_state == InitialState::unloaded;
  const States state = record.states({step}, true);
  const Bodies::Fields fields = interface.recover(state);

  const Vector force = record.contacts(step).force;
  const LawTerms terms = record.laws.terms(record.steps()[step].laws, {}, {});
  Vector sinking =
      record.clearance(step) + terms.recession + normal_part(terms.compliance).cwiseProduct(normal_part(force));
  for (int i = 0; i < sinking.size(); ++i) {
    const double drawn = interface.pairing.nodes[i].gap;
    sinking[i] = is_unloaded ? -drawn : sinking[i] - drawn;
  }

  std::vector<Vec2> displacement = to_vectors(fields.displacement);
  SecondOrder::Correction correction = second_order(displacement);
  std::vector<Vec2> places(mesh.nodes.size());
  for (int i = 0; i < count(places); ++i)
    places[i] = mesh.nodes[i].place + displacement[i] + correction.displacement[i];
  return {{record.model, mesh, interface.pairing.nodes, is_unloaded, force, std::move(sinking), std::move(displacement),
           correction.bodies, DeformedCurves(mesh, std::move(places))},
          interface,
          to_vectors(fields.reaction + record.structure.loads.forces * state.amplitudes()),
          std::move(correction)};
}

}  // namespace sgbem
