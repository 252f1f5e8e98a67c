#include "solver/base/hierarchy/clusters.h"
#include "solver/base/parallel.h"
#include "solver/bem/interior/plane_fields.h"
#include "solver/bem/plane_kernels.h"

namespace sgbem {
namespace {

/// A cluster is far beyond this many of its radii. Its series is then good to 1e-9 with so many terms.
constexpr double far_radii = 2.2;
constexpr int terms = 24;

constexpr int leaf_size = 16;
constexpr int points_at_once = 256;

/// The identities of a large plane body. A point takes far clusters by their series, and only near elements one by one.
///
/// For the stress, a cluster has what its elements carry. But the displacement of a dislocation has many values. So for
/// that, it has the displacements of their first nodes, which fall to zero along the elements at its ends.
class ClusteredIdentities final : public Somigliana {
 public:
  ClusteredIdentities(const Shape& shape, const Material& material, PlaneModel plane, const std::vector<Vec2>& points)
      : shape_(shape),
        previous_(shape.previous()),
        material_(material),
        plane_(plane),
        points_(points),
        scale_(assembly_scale(shape)),
        tree_(boxes(), leaf_size) {}

  std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const override {
    std::vector<Part> parts(tree_.size());
    in_parallel(0, tree_.size(), [&](int c) { parts[c] = part_of(c, actual, fictitious); });
    std::vector<Value> values(points_.size());
    in_batches(count(points_), points_at_once, [&](int p) {
      PlaneField field(material_, points_[p]);
      add(0, parts, points_[p], field);
      values[p] = field.value(plane_);
    });
    return values;
  }

 private:
  struct Part {
    Vec2 centre;
    double radius = 0;
    Multipoles actual = Multipoles::Zero(terms, 2);
    Multipoles fictitious = Multipoles::Zero(terms, 2);
    std::vector<ElementSource> sources;  ///< of a leaf
  };

  std::vector<Box> boxes() const {
    std::vector<Box> all = shape_.boxes();
    for (int i = 0; i < count(all); ++i) all[i].add(shape_.points[previous_[i]]);
    return all;
  }

  Part part_of(int c, const Sources& actual, const Sources& fictitious) const {
    const Box& box = tree_[c].box;
    Part part{lerp(box.low, box.high, 0.5), box.diagonal() / 2};
    std::vector<int> items(tree_.items(c).begin(), tree_.items(c).end());
    std::sort(items.begin(), items.end());
    const auto has = [&](int node) { return std::binary_search(items.begin(), items.end(), node); };
    const auto add_element = [&](int e, std::array<double, 2> weights) {
      const ElementSource source(shape_, material_, e, actual, fictitious, weights);
      const Complex centre = to_complex(part.centre);
      const Moments moments((source.first - centre) / part.radius, (source.last - centre) / part.radius, terms);
      moments.add({material_, source.force, source.change}, part.actual);
      moments.add(source.strengths, part.fictitious);
      if (tree_[c].is_leaf()) part.sources.push_back(source);
    };
    for (const int item : items) {
      add_element(item, {1, has(shape_.next[item]) ? 1.0 : 0.0});
      if (!has(previous_[item])) add_element(previous_[item], {0, 1});
    }
    return part;
  }

  void add(int c, const std::vector<Part>& parts, Vec2 point, PlaneField& field) const {
    const Part& part = parts[c];
    if (norm(point - part.centre) > far_radii * part.radius)
      return field.add(part.actual, part.fictitious, part.centre, part.radius, scale_ * part.radius);
    for (int k = 0; k < 2 && !tree_[c].is_leaf(); ++k) add(tree_[c].child + k, parts, point, field);
    for (const ElementSource& source : part.sources) {
      const Complex start = source.first - to_complex(point);
      const Complex ratio = (source.last - to_complex(point)) * inverse(start);
      field.add(source, std::log(scale_ * scale_ * std::norm(start)) / 2,
                {std::log(std::norm(ratio)) / 2, std::arg(ratio)});
    }
  }

  Shape shape_;
  std::vector<int> previous_;
  Material material_;
  PlaneModel plane_;
  std::vector<Vec2> points_;
  double scale_;
  ClusterTree tree_;
};

}  // namespace

std::unique_ptr<Somigliana> clustered_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                                 const std::vector<Vec2>& points) {
  return std::make_unique<ClusteredIdentities>(shape, material, plane, points);
}

}  // namespace sgbem
