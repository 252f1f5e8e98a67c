#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/body_forces.h"

namespace sgbem::test {
namespace {

/// The relative accuracy of the nodal forces of a uniform strain in axisymmetry, where the integrals are numerical. It
/// matters where the works of those forces nearly cancel, as on a stiff tube that is translated.
constexpr double ring_accuracy = 1e-7;

/// A symmetric tensor, by its two columns.
struct Tensor {
  Vec2 x, y;

  Vec2 operator()(Vec2 v) const { return v.x * x + v.y * y; }
};

/// Returns the stress of a uniform strain. In axisymmetry, the hoop strain equals the radial strain.
Tensor hooke(const Material& material, const Tensor& strain, bool revolved = false) {
  const double twice_g = 2 * material.shear_modulus;
  const double mean =
      twice_g * material.poisson / (1 - 2 * material.poisson) * ((revolved ? 2 : 1) * strain.x.x + strain.y.y);
  return {twice_g * strain.x + Vec2{mean, 0}, twice_g * strain.y + Vec2{0, mean}};
}

class BodyAudit {
 public:
  BodyAudit(const Outputs& outputs, const std::array<Frame, 2>& frames, int step, int body)
      : outputs_(outputs),
        mesh_(outputs.model.mesh),
        old_(frames[0]),
        frame_(frames[1]),
        step_(step),
        index_(body),
        body_(mesh_.bodies[body]),
        body_forces_(outputs, step, body) {
    Box box;
    for (int i = 0; i < body_.nodes; ++i) box.add(mesh_.nodes[body_.first_node + i].place);
    centre_ = lerp(box.low, box.high, 0.5);
    circumference_ = mesh_.circumference_at(box.high, body);
    if (mesh_.revolved) box.add(centre_ = {-mesh_.origin.x, centre_.y});
    if (outputs.model.is_large_sliding()) {
      // A free body is in equilibrium in its deformed configuration, but moments are taken in the reference one.
      allowed_force_ = large_sliding_tolerance * outputs.force;
      allowed_moment_ = allowed_force_ * box.diagonal() + outputs.force * outputs.displacement;
      return;
    }
    allowed_force_ = audit_tolerance * outputs.force;
    allowed_moment_ = allowed_force_ * box.diagonal() + clearance_moment() +
                      slit_width() * (outputs.force + hooke(outputs.model.materials[body], {{1, 0}, {0, 0}}).x.x *
                                                          outputs.displacement * circumference_);
  }

  std::string run() const {
    Vec2 by_elements = body_forces_.resultant();
    for (int e = body_.first_element; e < body_.first_element + body_.elements; ++e)
      by_elements += mesh_.area(e) * frame_.tractions[e];
    const Vec2 by_nodes{work_on([](Vec2) { return Vec2{1, 0}; }), work_on([](Vec2) { return Vec2{0, 1}; })};
    for (Vec2 sum : {by_elements, by_nodes}) {
      if (mesh_.revolved) sum.x = 0;  // the hoop stress balances the radial resultant
      if (!(norm(sum) <= allowed_force_)) return fault("is out of balance", norm(sum) / allowed_force_);
    }
    const double moment = mesh_.revolved ? 0 : work_on(left);
    if (!(std::abs(moment) <= allowed_moment_)) return fault("has an unbalanced moment", moment / allowed_moment_);
    for (const Tensor& strain : {Tensor{{1, 0}, {0, 0}}, Tensor{{0, 0}, {0, 1}}, Tensor{{0, 0.5}, {0.5, 0}}}) {
      const double error = mesh_.revolved && strain.x.y != 0 ? 0 : betti_residual(strain);
      if (!(error <= allowed_moment_ + body_force_allowance(strain)))
        return fault("breaks Hooke's law", error / allowed_moment_);
    }
    const double viscous = viscous_residual() / (audit_tolerance * outputs_.displacement);
    return viscous > 1 ? fault("has the wrong viscous stress", viscous) : "";
  }

 private:
  std::string fault(const std::string& what, double tolerances) const {
    return outputs_.model.body_name(index_) + " " + what + ", by " + to_text(tolerances) + " tolerances";
  }

  /// Returns the work of the nodal forces and body loads on a displacement field, with its origin at the body's centre.
  template <typename Field>
  double work_on(const Field& field) const {
    double work = body_forces_.work_on([&](Vec2 place) { return field(place - centre_); });
    for (int i = body_.first_node; i < body_.first_node + body_.nodes; ++i)
      work += dot(frame_.nodal_forces[i], field(mesh_.nodes[i].place - centre_));
    return work;
  }

  /// Returns the residual of Betti's reciprocal theorem between the solution and a state of uniform strain, which the
  /// elements represent exactly: the forces of each state do equal work on the displacements of the other.
  double betti_residual(const Tensor& strain) const {
    const Tensor stress = hooke(outputs_.model.materials[index_], strain, mesh_.revolved);
    double reciprocal_work = 0;
    double absolute_work = 0;
    for (int e = body_.first_element; e < body_.first_element + body_.elements; ++e) {
      for (const int end : {0, 1}) {
        const int node = mesh_.elements[e].nodes[end];
        const Vec2 elastic_part =
            frame_.boundary[node].fictitious - thermal_strain() * (mesh_.nodes[node].place - centre_);
        const double work = mesh_.tributary_area(e, end) * dot(stress(mesh_.elements[e].normal), elastic_part);
        reciprocal_work += work;
        absolute_work += std::abs(work);
      }
    }
    return std::max(0.0,
                    std::abs(work_on(strain) - reciprocal_work) - (mesh_.revolved ? ring_accuracy * absolute_work : 0));
  }

  /// Returns the effective in-plane thermal strain, including its viscous part. In large sliding, an expansion that is
  /// applied suddenly may be ramped over the steps before the first output time.
  double thermal_strain() const {
    if (frame_.body_loads.empty()) return 0;
    const Model& model = outputs_.model;
    const std::vector<double>& times = outputs_.history["Time"];
    const bool ramps = model.is_large_sliding() && times[step_] < model.setup.output_time(1);
    const double now = ramps ? frame_.body_loads[index_].expansion
                             : body_load(model, index_, Condition::Kind::expansion, times[step_]);
    const double rate = (now - old_.body_loads[index_].expansion) / (times[step_] - times[step_ - 1]);
    return (model.setup.plane_model == PlaneModel::strain ? 1 + model.materials[index_].poisson : 1) *
           (now + model.setup.relaxation_time * rate);
  }

  /// Returns the extra tolerance for Betti's theorem under a body force b, which displaces the outline between nodes at
  /// the spacing h by up to b h^2 / (8 G). The frames do not contain that displacement.
  double body_force_allowance(const Tensor& strain) const {
    const Material& material = outputs_.model.materials[index_];
    double allowed = 0;
    for (int e = body_.first_element; e < body_.first_element + body_.elements; ++e) {
      const Mesh::Element& element = mesh_.elements[e];
      const double traction = norm(hooke(material, strain, mesh_.revolved)(element.normal));
      allowed += mesh_.area(e) * element.length * element.length / 8 *
                 (traction / material.shear_modulus + std::abs(element.curvature) * element.length);
    }
    return body_forces_.largest_force * allowed;
  }

  /// Returns the largest deviation of the fictitious displacement from u + chi du/dt (Kelvin-Voigt).
  double viscous_residual() const {
    const std::vector<double>& times = outputs_.history["Time"];
    const double ratio = outputs_.model.setup.relaxation_time / (times[step_] - times[step_ - 1]);
    double worst = 0;
    for (int i = body_.first_node; i < body_.first_node + body_.nodes; ++i) {
      const PointResult& now = frame_.boundary[i];
      const Vec2 change = now.displacement - old_.boundary[i].displacement;
      worst = std::max(worst, norm(now.displacement + ratio * change - now.fictitious) / (1 + ratio));
    }
    return worst;
  }

  /// Returns the extra tolerance for the moment on a pin or ring. In the deformed configuration, friction acts on both
  /// at one radius. In the reference one, a residual moment of shear force times clearance remains.
  double clearance_moment() const {
    const std::vector<PointResult>& start = outputs_.frames[0].boundary;
    double moved = 0;
    for (const PointResult& point : start) moved = std::max(moved, norm(point.displacement));
    double sag = 0;
    for (const Mesh::Element& element : mesh_.elements) {
      const Mesh::Node& node = mesh_.nodes[element.nodes[0]];
      if (!node.corner) sag = std::max(sag, std::abs(node.turn) * element.length / 8);
    }
    double moment = 0;
    for (int e = body_.first_element; e < body_.first_element + body_.elements; ++e) {
      const Mesh::Element& element = mesh_.elements[e];
      const int node = element.nodes[0];
      if (start[node].status == Status::none || mesh_.nodes[node].corner || std::abs(mesh_.nodes[node].turn) < 1e-9)
        continue;
      const double clearance = std::abs(start[node].gap) + 2 * moved + sag;
      moment += std::abs(dot(frame_.tractions[e], element.tangent)) * element.length * body_.thickness * clearance;
    }
    return moment;
  }

  /// Returns the width by which the solver separates the faces of a slit, a thousandth of an element, or 0 without a
  /// slit. The separation shifts their forces and rotates them relative to the uniform stress of Betti's theorem.
  double slit_width() const {
    double width = 0;
    for (int e = body_.first_element; e < body_.first_element + body_.elements; ++e) {
      for (int f = body_.first_element; f < e; ++f) {
        const Mesh::Element& face = mesh_.elements[f];
        if (dot(face.normal, mesh_.elements[e].normal) > -0.99 || mesh_.is_on_axis(e) || mesh_.is_on_axis(f)) continue;
        const Vec2 offset = mesh_.on_chord(e, 0.5) - mesh_.on_chord(f, 0.5);
        const double length = std::max(face.length, mesh_.elements[e].length);
        if (std::abs(dot(offset, face.normal)) < 1e-3 * length && norm(offset) < length)
          width = std::max(width, 1e-3 * length);
      }
    }
    return width;
  }

  const Outputs& outputs_;
  const Mesh& mesh_;
  const Frame& old_;
  const Frame& frame_;
  int step_;
  int index_;
  const Mesh::Body& body_;
  BodyForces body_forces_;
  Vec2 centre_;
  double circumference_ = 1;
  double allowed_force_ = 0;
  double allowed_moment_ = 0;
};

}  // namespace

std::string audit_bodies(const Outputs& outputs, int step) {
  const std::array frames{outputs.corotated_frame(step - 1), outputs.corotated_frame(step)};
  for (int body = 0; body < count(outputs.model.mesh.bodies); ++body) {
    if (outputs.model.rigid(body)) continue;
    if (std::string fault = BodyAudit(outputs, frames, step, body).run(); !fault.empty()) return fault;
  }
  return "";
}

}  // namespace sgbem::test
