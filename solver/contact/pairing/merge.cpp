#include "solver/contact/pairing/pairing.h"

namespace sgbem {

double finest_element(const Mesh& mesh, const Pairing& pairing) {
  double finest = pairing.finest_element;
  for (const ContactNode& node : pairing.nodes) {
    for (const int e : {mesh.nodes[node.node].before, mesh.nodes[node.node].after}) {
      if (e >= 0 && !mesh.is_on_axis(e)) finest = std::min(finest, mesh.elements[e].length);
    }
  }
  return finest;
}

Pairing merge_pairings(const std::vector<PairingPart>& parts) {
  std::vector<std::array<int, 3>> order;
  std::vector<std::vector<int>> numbers;  // the merged index of each node of each part, or -1 if it is dropped
  for (int k = 0; k < count(parts); ++k) {
    numbers.emplace_back(parts[k].pairing.size(), -1);
    for (int i = 0; i < parts[k].pairing.size(); ++i) {
      if (parts[k].kept[i]) order.push_back({parts[k].pairing.nodes[i].pair, k, i});
    }
  }
  std::sort(order.begin(), order.end());
  int size = 0;
  for (const auto& [pair, k, i] : order) numbers[k][i] = size++;
  Pairing all{std::vector<ContactNode>(size)};
  for (int k = 0; k < count(parts); ++k) {
    const Pairing& own = parts[k].pairing;
    const std::vector<int>& number = numbers[k];
    for (int i = 0; i < own.size(); ++i) {
      if (number[i] < 0) continue;
      ContactNode& node = all.nodes[number[i]] = own.nodes[i];
      if (node.next >= 0) node.next = number[node.next];
    }
    for (const auto weights : {&Pairing::nodal_forces, &Pairing::tractions, &Pairing::footprints}) {
      for (const auto& [row, column, weight] : own.*weights) {
        if (const int node = number[column % own.size()]; node >= 0)
          (all.*weights).push_back({row, column / own.size() * size + node, weight});
      }
    }
    for (const ContactSample& sample : own.samples) {
      const int first = number[sample.first];
      const int second = number[sample.second];
      if (const int kept = std::max(first, second); first >= 0 && second >= 0) {
        all.samples.push_back({first, second, sample.xi, sample.element, sample.end});
      } else if (kept >= 0) {
        all.samples.push_back({kept, kept, 0, sample.element, sample.end});
      }
    }
    all.edges.insert(all.edges.end(), own.edges.begin(), own.edges.end());
  }
  std::ranges::stable_sort(all.samples, {}, &ContactSample::point);
  return all;
}

}  // namespace sgbem
