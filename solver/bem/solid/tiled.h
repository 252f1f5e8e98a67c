#pragma once

#include "solver/base/dense.h"
#include "solver/base/heartbeat.h"

// Dense algebra in tiles, each of which one thread computes. BLAS's own threads would keep spinning during the parallel
// loops between its calls. The results do not depend on the number of threads.
namespace sgbem::solid {

constexpr int tile_size = 256;

/// Calls `work(first, width)` in parallel for the tiles of so many columns.
void for_each_panel(Eigen::Index columns, const std::function<void(Eigen::Index, Eigen::Index)>& work,
                    int width = tile_size);

/// Adds factor X' X to the lower triangle of A.
void add_tiled_gram(const ConstMatrixView& x, double factor, MatrixView a);

/// Like `cholesky`, but reports its progress.
bool tiled_cholesky(MatrixView a, const ProgressCallback& report);

}  // namespace sgbem::solid
