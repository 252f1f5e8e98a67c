#include "solver/base/hierarchy/cluster_tree.h"
#include "solver/base/parallel.h"
#include "solver/bem/interior/plane_fields.h"
#include "solver/bem/plane_kernels.h"

namespace sgbem {
namespace {

/// The distance from a cluster's centre, in cluster radii, beyond which its multipole expansion is used.
constexpr double far_radii = 2.2;
constexpr int multipole_terms = 24;   ///< the terms per expansion, for a relative error of 1e-9 in the far field
constexpr int leaf_size = 16;         ///< the maximum number of elements in a leaf cluster
constexpr int points_per_task = 256;  ///< the number of evaluation points in each parallel task

/// A tree code for a large plane body: distant clusters act by multipole expansions, nearby elements directly.
///
/// For the stress, a cluster's sources are those of its elements. The displacement of a net dislocation is multivalued,
/// so for the displacement a cluster takes the shape functions of its elements' first nodes instead. Their sum falls to
/// zero along the elements at the cluster's ends, which leaves no net dislocation.
class ClusteredIdentities final : public Somigliana {
 public:
  using Somigliana::Somigliana;

  std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const override {
    std::vector<ClusterSources> clusters(tree_.size());
    parallel_for(0, tree_.size(), [&](int c) { clusters[c] = sources_of(c, actual, fictitious); });
    std::vector<Value> values(points_.size());
    parallel_for_batched(count(points_), points_per_task, [&](int p) {
      PlaneField field(material_, points_[p]);
      add(0, clusters, points_[p], field);
      values[p] = field.value(plane_);
    });
    return values;
  }

 private:
  struct ClusterSources {
    Vec2 centre;
    double radius = 0;
    Multipoles actual = Multipoles::Zero(multipole_terms, 2);
    Multipoles fictitious = Multipoles::Zero(multipole_terms, 2);
    std::vector<ElementSource> sources;  ///< empty unless the cluster is a leaf
  };

  std::vector<Box> boxes() const {
    std::vector<Box> all = shape_.boxes();
    for (int i = 0; i < count(all); ++i) all[i].add(shape_.points[previous_[i]]);
    return all;
  }

  ClusterSources sources_of(int c, const Sources& actual, const Sources& fictitious) const {
    const Box& box = tree_[c].box;
    ClusterSources cluster{lerp(box.low, box.high, 0.5), box.diagonal() / 2};
    std::vector<int> items(tree_.items(c).begin(), tree_.items(c).end());
    std::sort(items.begin(), items.end());
    const auto has = [&](int node) { return std::binary_search(items.begin(), items.end(), node); };
    const auto add_element = [&](int e, std::array<double, 2> weights) {
      const ElementSource source(shape_, material_, e, actual, fictitious, weights);
      const Complex centre = to_complex(cluster.centre);
      const MultipoleMoments moments((source.first - centre) / cluster.radius, (source.last - centre) / cluster.radius,
                                     multipole_terms);
      moments.add({material_, source.force, source.change}, cluster.actual);
      moments.add(source.strengths, cluster.fictitious);
      if (tree_[c].is_leaf()) cluster.sources.push_back(source);
    };
    for (const int item : items) {
      add_element(item, {1, has(shape_.next[item]) ? 1.0 : 0.0});
      if (!has(previous_[item])) add_element(previous_[item], {0, 1});
    }
    return cluster;
  }

  void add(int c, const std::vector<ClusterSources>& clusters, Vec2 point, PlaneField& field) const {
    const ClusterSources& cluster = clusters[c];
    if (norm(point - cluster.centre) > far_radii * cluster.radius)
      return field.add(cluster.actual, cluster.fictitious, cluster.centre, cluster.radius, scale_ * cluster.radius);
    for (int k = 0; k < 2 && !tree_[c].is_leaf(); ++k) add(tree_[c].child + k, clusters, point, field);
    for (const ElementSource& source : cluster.sources) {
      const Complex start = source.first - to_complex(point);
      const Complex ratio = (source.last - to_complex(point)) * inverse(start);
      field.add(source, std::log(scale_ * scale_ * std::norm(start)) / 2,
                {std::log(std::norm(ratio)) / 2, std::arg(ratio)});
    }
  }

  std::vector<int> previous_ = shape_.previous();
  double scale_ = assembly_scale(shape_);
  ClusterTree tree_{boxes(), leaf_size};
};

}  // namespace

std::unique_ptr<Somigliana> clustered_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                                 const std::vector<Vec2>& points) {
  return std::make_unique<ClusteredIdentities>(shape, material, plane, points);
}

}  // namespace sgbem
