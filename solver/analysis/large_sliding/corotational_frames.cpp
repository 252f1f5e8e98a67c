#include "solver/analysis/large_sliding/corotational_frames.h"

#include <optional>
#include "solver/model/conditions.h"

namespace sgbem {
namespace {

/// Supports see a motion if they hold more of it than this, and a motion turns if its angle is more than this of it.
constexpr double unseen = 1e-6;

/// A fit starts from the last step's, and Gauss-Newton rounds then reach the rounding well within this number.
constexpr int fitting_rounds = 8;

/// What remains of a prescribed displacement is rounding below this fraction of the frame's own motion.
constexpr double fit_rounding = 1e-13;

/// A space of rigid motions, as shifts and a turn.
struct Split {
  std::vector<Vec2> shifts;
  std::optional<Vec2> pivot;
};

/// `basis` has orthonormal columns of (x, y, angle radius) about the centre of the mass.
Split split(const Matrix& basis, const NodalMass& mass) {
  Split found;
  Matrix shifts = basis;
  if (basis.cols() > 0 && basis.row(2).norm() > unseen) {
    const Vector turn = basis * basis.row(2).transpose();
    found.pivot = mass.centre + mass.radius / turn[2] * left({turn[0], turn[1]});
    shifts = basis * null_space(basis.row(2).normalized(), unseen);
  }
  for (int k = 0; k < shifts.cols(); ++k) found.shifts.push_back(unit({shifts(0, k), shifts(1, k)}));
  return found;
}

bool is_still(const Condition& condition) {
  return !condition.value.varies_in_time() && !condition.value.varies_in_space() && condition.value(0) == 0;
}

Matrix in_rows(const std::vector<double>& numbers, int width) {
  return Eigen::Map<const Matrix>(numbers.data(), width, count(numbers) / width).transpose();
}

Vec2 linear_displacement(const Placement& placement, Vec2 place) {
  return Motion{placement.pivot(), placement.shift(), placement.angle()}.at(place);
}

}  // namespace

CorotationalFrames::CorotationalFrames(const Structure& structure)
    : structure_(structure), mesh_(structure.model.mesh) {
  for (int body = 0; body < count(mesh_.bodies); ++body) {
    body_frames_.push_back(frame_of(body));
    body_frames_.back().first = motions();
    body_of_.insert(body_of_.end(), body_frames_.back().free.size(), body);
  }
  const Model& model = structure.model;
  for (const Pair& pair : model.pairs) {
    if (!pair.bond || pair.bond->slides() || mesh_.revolved) continue;
    for (const Pair::Sides& piece : pair.pieces) {
      for (const std::vector<int>& side : piece) {
        const int body = mesh_.elements[side[0]].body;
        body_frames_[body].may_lean =
            !model.rigid(body) && body_frames_[body].supported.empty() && body_frames_[body].grips.empty();
      }
    }
  }
}

CorotationalFrames::CorotationalFrame CorotationalFrames::frame_of(int body) const {
  const Supports& supports = structure_.supports;
  const NodalMass mass = nodal_mass(mesh_, body);
  CorotationalFrame frame;
  for (const RigidPiece& piece : supports.pieces) {
    if (piece.body != body) continue;
    frame.grips.push_back(&piece);
    frame.guided |= piece.is_free(0) != piece.is_free(1);
  }
  for (const int node : mass.nodes) {
    const std::vector<Constraint>& own = supports.constraints[node];
    const auto grips = [&](const Constraint& c) { return supports.grip_of(c) != nullptr; };
    if (own.empty() || std::any_of(own.begin(), own.end(), grips)) continue;
    frame.supported.push_back(node);
    frame.guided |= supports.restraints[node].rank == 1 &&
                    structure_.model.conditions[own[0].condition].kind != Condition::Kind::un;
  }
  if (frame.grips.size() != 1 || !frame.supported.empty() || (mesh_.revolved && !structure_.model.rigid(body))) {
    find_motions(body, frame);
    return frame;
  }
  const RigidPiece& piece = *frame.grips[0];
  frame = {&piece, piece.pivot, mass.radius + norm(piece.pivot - mass.centre)};
  for (int axis = 0; axis < 3; ++axis) {
    if (!piece.is_free(axis)) continue;
    frame.free.push_back(piece.unit_motion(axis));
    frame.free.back().rotation /= frame.radius;
  }
  return frame;
}

void CorotationalFrames::find_motions(int body, CorotationalFrame& frame) const {
  const NodalMass mass = nodal_mass(mesh_, body);
  const std::vector<Condition>& conditions = structure_.model.conditions;
  std::vector<double> still;
  if (mesh_.revolved) still = {1, 0, 0, 0, 0, 1};
  const auto hold = [&](Vec2 place, Vec2 direction) {
    still.insert(still.end(), {direction.x, direction.y, cross(place - mass.centre, direction) / mass.radius});
  };
  for (const int node : frame.supported) {
    for (const Constraint& c : structure_.supports.constraints[node]) {
      if (is_still(conditions[c.condition])) hold(mesh_.nodes[node].place, c.direction);
    }
  }
  for (const RigidPiece* grip : frame.grips) {
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<int>& rows = grip->axes[axis].prescribed_by;
      if (grip->is_free(axis) || (!rows.empty() && !is_still(conditions[rows[0]]))) continue;
      if (axis < 2) hold(grip->pivot, axis_vector(axis));
      if (axis == 2) still.insert(still.end(), {0, 0, 1});
    }
  }
  std::vector<double> loose;
  for (const Motion& motion : structure_.motions.of_body[body])
    loose.insert(loose.end(), {motion.translation.x, motion.translation.y, motion.rotation * mass.radius});

  const Split free = split(in_rows(loose, 3).transpose(), mass);
  const Split open = split(null_space(in_rows(still, 3), unseen), mass);
  frame.pivot = free.pivot.value_or(open.pivot.value_or(mass.centre));
  frame.radius = mass.radius + norm(frame.pivot - mass.centre);
  for (const Vec2 shift : free.shifts) frame.free.push_back({{}, shift, 0});
  if (free.pivot) frame.free.push_back({frame.pivot, {}, 1 / frame.radius});
  std::vector<double> drivable;
  for (const Vec2 shift : open.shifts) drivable.insert(drivable.end(), {shift.x, shift.y, 0});
  if (open.pivot && !free.pivot) drivable.insert(drivable.end(), {0, 0, 1});
  frame.drivable = in_rows(drivable, 3).transpose();
}

Motion CorotationalFrames::motion(int motion, const Pose& pose) const {
  const CorotationalFrame& frame = body_frames_[body_of_[motion]];
  const Motion& unit = frame.free[motion - frame.first];
  return {frame.pivot + pose.placements[body_of_[motion]].shift(), unit.translation, unit.rotation};
}

Pose CorotationalFrames::start() const {
  Pose pose{{}, Vector::Zero(motions()), {}, Vector::Zero(structure_.nodal_size())};
  for (const CorotationalFrame& frame : body_frames_) pose.driven.emplace_back(frame.pivot, Vec2{}, 0);
  if (std::any_of(body_frames_.begin(), body_frames_.end(),
                  [](const CorotationalFrame& frame) { return frame.may_lean; }))
    pose.leans = Vector::Zero(count(body_frames_));
  place(pose);
  return pose;
}

double CorotationalFrames::value_of(const RigidPiece& piece, int axis, const LoadState& load_state) const {
  const std::vector<int>& rows = piece.axes[axis].prescribed_by;
  if (rows.empty()) return 0;
  return load_state.motion_fraction * checked_value(structure_.model.conditions[rows[0]], load_state.time,
                                                    mesh_.nodes[piece.mass.nodes[0]].position);
}

/// By least squares. A support that holds one direction sees the linear form of a turn, so that a body can spin in it.
Placement CorotationalFrames::fit(const CorotationalFrame& frame, const LoadState& load_state, const Vector& targets,
                                  Placement placement) const {
  for (int round = 0; round < fitting_rounds; ++round) {
    std::vector<double> rows;  // of the three derivatives and the misfit
    const auto add = [&](Vec2 direction, Vec2 arm, double misfit) {
      rows.insert(rows.end(), {direction.x, direction.y, cross(arm, direction) / frame.radius, misfit});
    };
    const auto add_point = [&](Vec2 place, int axis, double target) {
      add(axis_vector(axis), placement.rotate(place - frame.pivot), target - placement.displacement(place)[axis]);
    };
    for (const int node : frame.supported) {
      const Vec2 place = mesh_.nodes[node].place;
      const Restraint& restraint = structure_.supports.restraints[node];
      if (restraint.rank == 2) {
        for (const int axis : {0, 1}) add_point(place, axis, targets[2 * node + axis]);
      } else {
        add(restraint.direction, place - frame.pivot,
            dot(restraint.direction, vector_at(targets, node) - linear_displacement(placement, place)));
      }
    }
    for (const RigidPiece* grip : frame.grips) {
      for (const int axis : {0, 1}) {
        if (!grip->is_free(axis)) add_point(grip->pivot, axis, value_of(*grip, axis, load_state));
      }
      if (!grip->is_free(2))
        rows.insert(rows.end(), {0, 0, 1, frame.radius * (value_of(*grip, 2, load_state) - placement.angle())});
    }
    const Matrix system = in_rows(rows, 4);
    const Matrix seen = system.leftCols(3) * frame.drivable;
    if (seen.isZero(unseen)) break;
    const Vector change = frame.drivable * least_squares(seen, system.col(3), unseen);
    placement = {frame.pivot, placement.shift() + Vec2{change[0], change[1]},
                 placement.angle() + change[2] / frame.radius};
    if (max_abs(change) <= fit_rounding * frame.radius) break;
  }
  return placement;
}

void CorotationalFrames::follow(const LoadState& load_state, Pose& pose) const {
  const Vector targets = structure_.loads.displacements * load_state.amplitudes;
  for (int body = 0; body < count(body_frames_); ++body) {
    const CorotationalFrame& frame = body_frames_[body];
    if (const RigidPiece* piece = frame.piece) {
      pose.driven[body] = {frame.pivot,
                           {value_of(*piece, 0, load_state), value_of(*piece, 1, load_state)},
                           value_of(*piece, 2, load_state)};
    } else if (frame.drivable.cols() > 0) {
      pose.driven[body] = fit(frame, load_state, targets, pose.driven[body]);
    }
  }
}

void CorotationalFrames::place(Pose& pose) const {
  pose.placements.clear();
  for (int body = 0; body < count(body_frames_); ++body) {
    const CorotationalFrame& frame = body_frames_[body];
    Vec2 shift = pose.driven[body].shift();
    double angle = pose.driven[body].angle() + (pose.leans.size() > 0 ? pose.leans[body] : 0);
    for (int k = 0; k < count(frame.free); ++k) {
      shift += pose.free[frame.first + k] * frame.free[k].translation;
      angle += pose.free[frame.first + k] * frame.free[k].rotation;
    }
    pose.placements.emplace_back(frame.pivot, shift, angle);
  }
  pose.places.setZero(structure_.nodal_size());
  for (int i = 0; i < count(mesh_.nodes); ++i)
    add_at(pose.places, i,
           pose.placements[mesh_.nodes[i].body](mesh_.nodes[i].place + vector_at(pose.displacement, i)));
}

void CorotationalFrames::take_back(const Vector& leans, Vector& displacement) const {
  for (int i = 0; i < count(mesh_.nodes) && leans.size() > 0; ++i) {
    const Mesh::Node& node = mesh_.nodes[i];
    add_at(displacement, i, -leans[node.body] * left(node.place - body_frames_[node.body].pivot));
  }
}

Vector CorotationalFrames::prescribed(const LoadState& load_state, const Pose& pose) const {
  const Vector targets = structure_.loads.displacements * load_state.amplitudes;
  Vector result = Vector::Zero(targets.size());
  for (int body = 0; body < count(body_frames_); ++body) {
    const CorotationalFrame& frame = body_frames_[body];
    const Placement& placement = pose.placements[body];
    const double rounding = fit_rounding * (norm(placement.shift()) + std::abs(placement.angle()) * frame.radius);
    const auto set = [&](int node, Vec2 value) {
      if (norm(value) > rounding) result.segment<2>(Eigen::Index{2} * node) << value.x, value.y;
    };
    for (const int node : frame.supported) {
      const Vec2 place = mesh_.nodes[node].place;
      const Restraint& restraint = structure_.supports.restraints[node];
      const Vec2 target = vector_at(targets, node);
      set(node, restraint.rank == 2 ? placement.rotate_back(target - placement.displacement(place))
                                    : dot(restraint.direction, target - linear_displacement(pose.driven[body], place)) *
                                          restraint.direction);
    }
    for (const RigidPiece* grip : frame.grips) {
      const Vec2 carried = placement.displacement(grip->pivot);
      const auto beyond = [&](int axis, double frame) {
        return grip->is_free(axis) ? 0 : value_of(*grip, axis, load_state) - frame;
      };
      const Motion motion{grip->pivot, placement.rotate_back({beyond(0, carried.x), beyond(1, carried.y)}),
                          beyond(2, placement.angle())};
      for (const int node : grip->mass.nodes) set(node, motion.at(mesh_.nodes[node].place));
    }
  }
  return result;
}

}  // namespace sgbem
