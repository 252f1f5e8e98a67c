#include "solver/analysis/large_sliding/corotational_frames.h"

#include "solver/model/conditions.h"

namespace sgbem {
namespace {

/// The restrained or the rotational part of a unit rigid motion counts as zero below this.
constexpr double rank_tolerance = 1e-6;
/// The maximum number of Gauss-Newton iterations of a rigid fit. From the last step's fit, far fewer reach round-off.
constexpr int max_fit_iterations = 8;
/// Relative round-off of a rigid fit. A support displacement in a frame below this fraction of its motion is zeroed.
constexpr double fit_tolerance = 1e-13;

/// A subspace of the rigid motions, as translations and at most one rotation about `pivot`.
struct MotionSubspace {
  std::vector<Vec2> translations;
  std::optional<Vec2> pivot;
};

/// `basis` has orthonormal columns (x, y, angle * radius), referred to the centre of mass.
MotionSubspace decompose(const Matrix& basis, const NodalMass& mass) {
  MotionSubspace found;
  Matrix translations = basis;
  if (basis.cols() > 0 && basis.row(2).norm() > rank_tolerance) {
    const Vector rotation = basis * basis.row(2).transpose();
    found.pivot = mass.centre + mass.radius / rotation[2] * left({rotation[0], rotation[1]});
    translations = basis * null_space(basis.row(2).normalized(), rank_tolerance);
  }
  for (int k = 0; k < translations.cols(); ++k)
    found.translations.push_back(unit({translations(0, k), translations(1, k)}));
  return found;
}

bool is_always_zero(const Condition& condition) {
  return !condition.value.varies_in_time() && !condition.value.varies_in_space() && condition.value(0) == 0;
}

Matrix matrix_from_rows(const std::vector<double>& numbers, int width) {
  return Eigen::Map<const Matrix>(numbers.data(), width, count(numbers) / width).transpose();
}

Vec2 linear_displacement(const Placement& placement, Vec2 position) {
  return Motion{placement.pivot(), placement.shift(), placement.angle()}.at(position);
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
        body_frames_[body].can_align =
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
  std::vector<double> restrained;
  if (mesh_.revolved) restrained = {1, 0, 0, 0, 0, 1};
  const auto restrain = [&](Vec2 position, Vec2 direction) {
    restrained.insert(restrained.end(),
                      {direction.x, direction.y, cross(position - mass.centre, direction) / mass.radius});
  };
  for (const int node : frame.supported) {
    for (const Constraint& c : structure_.supports.constraints[node]) {
      if (is_always_zero(conditions[c.condition])) restrain(mesh_.nodes[node].place, c.direction);
    }
  }
  for (const RigidPiece* grip : frame.grips) {
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<int>& rows = grip->axes[axis].prescribed_by;
      if (grip->is_free(axis) || (!rows.empty() && !is_always_zero(conditions[rows[0]]))) continue;
      if (axis < 2) restrain(grip->pivot, axis_vector(axis));
      if (axis == 2) restrained.insert(restrained.end(), {0, 0, 1});
    }
  }
  std::vector<double> unrestrained;
  for (const Motion& motion : structure_.motions.of_body[body])
    unrestrained.insert(unrestrained.end(),
                        {motion.translation.x, motion.translation.y, motion.rotation * mass.radius});

  const MotionSubspace free = decompose(matrix_from_rows(unrestrained, 3).transpose(), mass);
  const MotionSubspace permitted = decompose(null_space(matrix_from_rows(restrained, 3), rank_tolerance), mass);
  frame.pivot = free.pivot.value_or(permitted.pivot.value_or(mass.centre));
  frame.radius = mass.radius + norm(frame.pivot - mass.centre);
  for (const Vec2 shift : free.translations) frame.free.push_back({{}, shift, 0});
  if (free.pivot) frame.free.push_back({frame.pivot, {}, 1 / frame.radius});
  std::vector<double> prescribable;
  for (const Vec2 shift : permitted.translations) prescribable.insert(prescribable.end(), {shift.x, shift.y, 0});
  if (permitted.pivot && !free.pivot) prescribable.insert(prescribable.end(), {0, 0, 1});
  frame.prescribable = matrix_from_rows(prescribable, 3).transpose();
}

Motion CorotationalFrames::motion(int motion, const Pose& pose) const {
  const CorotationalFrame& frame = body_frames_[body_of_[motion]];
  const Motion& unit = frame.free[motion - frame.first];
  return {frame.pivot + pose.placements[body_of_[motion]].shift(), unit.translation, unit.rotation};
}

Pose CorotationalFrames::start() const {
  Pose pose{{}, Vector::Zero(motions()), {}, Vector::Zero(structure_.nodal_size())};
  for (const CorotationalFrame& frame : body_frames_) pose.prescribed.emplace_back(frame.pivot, Vec2{}, 0);
  if (std::ranges::any_of(body_frames_, &CorotationalFrame::can_align))
    pose.alignment_angles = Vector::Zero(count(body_frames_));
  place(pose);
  return pose;
}

double CorotationalFrames::prescribed_value(const RigidPiece& piece, int axis, const LoadState& load_state) const {
  const std::vector<int>& rows = piece.axes[axis].prescribed_by;
  if (rows.empty()) return 0;
  return load_state.motion_fraction * checked_value(structure_.model.conditions[rows[0]], load_state.time,
                                                    mesh_.nodes[piece.mass.nodes[0]].position);
}

/// Fits a rigid motion to the prescribed displacements by Gauss-Newton least squares. At a support that restrains only
/// one direction the rotation is linearised, so that the body can spin in that support.
Placement CorotationalFrames::fit(const CorotationalFrame& frame, const LoadState& load_state, const Vector& targets,
                                  Placement placement) const {
  for (int iteration = 0; iteration < max_fit_iterations; ++iteration) {
    std::vector<double> rows;  // per equation: three derivatives, then the residual
    const auto add = [&](Vec2 direction, Vec2 arm, double residual) {
      rows.insert(rows.end(), {direction.x, direction.y, cross(arm, direction) / frame.radius, residual});
    };
    const auto add_point = [&](Vec2 position, int axis, double target) {
      add(axis_vector(axis), placement.rotate(position - frame.pivot), target - placement.displacement(position)[axis]);
    };
    for (const int node : frame.supported) {
      const Vec2 position = mesh_.nodes[node].place;
      const Restraint& restraint = structure_.supports.restraints[node];
      if (restraint.rank == 2) {
        for (const int axis : {0, 1}) add_point(position, axis, targets[2 * node + axis]);
      } else {
        add(restraint.direction, position - frame.pivot,
            dot(restraint.direction, vector_at(targets, node) - linear_displacement(placement, position)));
      }
    }
    for (const RigidPiece* grip : frame.grips) {
      for (const int axis : {0, 1}) {
        if (!grip->is_free(axis)) add_point(grip->pivot, axis, prescribed_value(*grip, axis, load_state));
      }
      if (!grip->is_free(2))
        rows.insert(rows.end(), {0, 0, 1, frame.radius * (prescribed_value(*grip, 2, load_state) - placement.angle())});
    }
    const Matrix system = matrix_from_rows(rows, 4);
    const Matrix jacobian = system.leftCols(3) * frame.prescribable;
    if (jacobian.isZero(rank_tolerance)) break;
    const Vector change = frame.prescribable * least_squares(jacobian, system.col(3), rank_tolerance);
    placement = {frame.pivot, placement.shift() + Vec2{change[0], change[1]},
                 placement.angle() + change[2] / frame.radius};
    if (max_abs(change) <= fit_tolerance * frame.radius) break;
  }
  return placement;
}

void CorotationalFrames::apply_prescribed_motion(const LoadState& load_state, Pose& pose) const {
  const Vector targets = structure_.loads.displacements * load_state.amplitudes;
  for (int body = 0; body < count(body_frames_); ++body) {
    const CorotationalFrame& frame = body_frames_[body];
    if (const RigidPiece* piece = frame.piece) {
      pose.prescribed[body] = {frame.pivot,
                               {prescribed_value(*piece, 0, load_state), prescribed_value(*piece, 1, load_state)},
                               prescribed_value(*piece, 2, load_state)};
    } else if (frame.prescribable.cols() > 0) {
      pose.prescribed[body] = fit(frame, load_state, targets, pose.prescribed[body]);
    }
  }
}

void CorotationalFrames::place(Pose& pose) const {
  pose.placements.clear();
  for (int body = 0; body < count(body_frames_); ++body) {
    const CorotationalFrame& frame = body_frames_[body];
    Vec2 shift = pose.prescribed[body].shift();
    double angle = pose.prescribed[body].angle() + (pose.alignment_angles.size() > 0 ? pose.alignment_angles[body] : 0);
    for (int k = 0; k < count(frame.free); ++k) {
      shift += pose.free_coordinates[frame.first + k] * frame.free[k].translation;
      angle += pose.free_coordinates[frame.first + k] * frame.free[k].rotation;
    }
    pose.placements.emplace_back(frame.pivot, shift, angle);
  }
  pose.positions.setZero(structure_.nodal_size());
  for (int i = 0; i < count(mesh_.nodes); ++i)
    add_at(pose.positions, i,
           pose.placements[mesh_.nodes[i].body](mesh_.nodes[i].place + vector_at(pose.displacement, i)));
}

void CorotationalFrames::compensate_alignment(const Vector& angles, Vector& displacement) const {
  for (int i = 0; i < count(mesh_.nodes) && angles.size() > 0; ++i) {
    const Mesh::Node& node = mesh_.nodes[i];
    add_at(displacement, i, -angles[node.body] * left(node.place - body_frames_[node.body].pivot));
  }
}

Vector CorotationalFrames::prescribed(const LoadState& load_state, const Pose& pose) const {
  const Vector targets = structure_.loads.displacements * load_state.amplitudes;
  Vector result = Vector::Zero(targets.size());
  for (int body = 0; body < count(body_frames_); ++body) {
    const CorotationalFrame& frame = body_frames_[body];
    const Placement& placement = pose.placements[body];
    const double rounding = fit_tolerance * (norm(placement.shift()) + std::abs(placement.angle()) * frame.radius);
    const auto set = [&](int node, Vec2 value) {
      if (norm(value) > rounding) result.segment<2>(Eigen::Index{2} * node) << value.x, value.y;
    };
    for (const int node : frame.supported) {
      const Vec2 position = mesh_.nodes[node].place;
      const Restraint& restraint = structure_.supports.restraints[node];
      const Vec2 target = vector_at(targets, node);
      set(node, restraint.rank == 2
                    ? placement.rotate_back(target - placement.displacement(position))
                    : dot(restraint.direction, target - linear_displacement(pose.prescribed[body], position)) *
                          restraint.direction);
    }
    for (const RigidPiece* grip : frame.grips) {
      const Vec2 frame_displacement = placement.displacement(grip->pivot);
      const auto relative = [&](int axis, double frame) {
        return grip->is_free(axis) ? 0 : prescribed_value(*grip, axis, load_state) - frame;
      };
      const Motion motion{grip->pivot,
                          placement.rotate_back({relative(0, frame_displacement.x), relative(1, frame_displacement.y)}),
                          relative(2, placement.angle())};
      for (const int node : grip->mass.nodes) set(node, motion.at(mesh_.nodes[node].place));
    }
  }
  return result;
}

}  // namespace sgbem
