#include "solver/analysis/large_sliding/step_measures.h"

namespace sgbem {
namespace {

class ProbeReader {
 public:
  ProbeReader(const MultibodySystem& system, const LargeSlidingState& now) : system_(system), now_(now) {}

  double read(int index) const {
    const Probes& probes = structure_.probes;
    const Probes::Probe& probe = probes.probes[index];
    if (!probe.is_rotational())
      return probe.of_displacement ? mean_displacement(probe.tag)[probe.axis] : force(probe.tag, probe.axis);
    const int body = mesh_.body_with(probe.tag);
    if (probe.of_displacement)
      return now_.pose.placements[body].angle() + probes.on_displacement.col(index).dot(now_.pose.displacement);
    if (system_.body_frames.piece(body) != nullptr) return force(probe.tag, probe.axis);
    return probes.on_reaction.col(index).dot(now_.reaction) +
           probes.on_loads.row(index).dot(now_.load_state.amplitudes);
  }

 private:
  /// Returns a tag's mean displacement. The rigid part is averaged over the arcs rather than the chords, so that the
  /// bore of a wheel does not appear to wobble on an uneven mesh.
  Vec2 mean_displacement(int tag) const {
    Vec2 sum;
    double area = 0;
    for (const int e : mesh_.tagged(tag)) {
      const auto [a, b] = mesh_.elements[e].nodes;
      const Placement& placement = now_.pose.placements[mesh_.elements[e].body];
      const Vec2 elastic = lerp(vector_at(now_.pose.displacement, a), vector_at(now_.pose.displacement, b),
                                mesh_.tributary_area(e, 1) / mesh_.area(e));
      const double own = mesh_.arc_length(e) * mesh_.circumference(e, 0.5);
      sum += own * (placement.displacement(mesh_.arc_centroid(e)) + placement.rotate(elastic));
      area += own;
    }
    return sum / area;
  }

  double force(int tag, int axis) const {
    const std::vector<Condition>& conditions = system_.model.conditions;
    Vector amplitudes = now_.load_state.amplitudes;
    for (int p = 0; p < amplitudes.size(); ++p) {
      if (conditions[structure_.loads.patterns[p].condition].tag != tag) amplitudes[p] = 0;
    }
    Vector forces = system_.loads.forces(amplitudes, now_.pose);
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      if (system_.body_frames.piece(mesh_.nodes[node].body) != nullptr) continue;
      for (const Constraint& c : structure_.supports.constraints[node]) {
        if (conditions[c.condition].tag == tag)
          add_at(forces, node, dot(c.gain, vector_at(now_.reaction, node)) * c.direction);
      }
    }
    const std::vector<Resultant> own = resultants_of(mesh_, now_.pose, forces);
    const std::vector<Resultant> on_frames = system_.loads.on_frames(amplitudes);
    double sum = 0;
    for (int body = 0; body < count(own); ++body) {
      sum += own[body][axis] + on_frames[body][axis];
      if (const RigidPiece* piece = system_.body_frames.piece(body))
        sum -= reaction_share(system_.model, *piece, axis, tag) *
               (distributed_[body][axis] + of_contact_[body][axis] + on_frames_[body][axis]);
    }
    return sum;
  }

  const MultibodySystem& system_;
  const LargeSlidingState& now_;
  const Structure& structure_ = system_.structure;
  const Mesh& mesh_ = system_.model.mesh;
  /// Per body: the resultant of its surface and body loads.
  std::vector<Resultant> distributed_ =
      resultants_of(mesh_, now_.pose, now_.loads + system_.body_loads.resultants * now_.intensities);
  std::vector<Resultant> of_contact_ = resultants_of(mesh_, now_.contact_force_pose(), now_.contact_forces);
  std::vector<Resultant> on_frames_ = system_.loads.on_frames(now_.load_state.amplitudes);
};

}  // namespace

std::vector<double> read_probes(const MultibodySystem& system, const LargeSlidingState& now) {
  const ProbeReader reader(system, now);
  std::vector<double> values(system.structure.probes.probes.size());
  for (int p = 0; p < count(values); ++p) values[p] = reader.read(p);
  return values;
}

}  // namespace sgbem
