#pragma once

#include "solver/bem/structure/structure.h"

// Estimates of a run's memory, in bytes, so that a model that does not fit is rejected before anything is allocated.
namespace sgbem {

/// Returns the memory of the bodies' factorisations, plus the workspace for assembling the largest dense body.
double body_bytes(const Model& model);
/// Returns the memory of the bodies' factorisations, plus that of the matrices for unit load cases and history outputs.
double matrix_bytes(const Structure& structure);
/// Returns the memory of the flexibility matrix and the contact solver's matrices, for a number of contact nodes.
double contact_bytes(int nodes, bool dense);
/// Returns whether large sliding caches the columns of a body's flexibility. For a very large body they would not fit.
bool caches_flexibility(const Mesh& mesh, int body);
/// Returns the memory for large sliding: the factored bodies plus the cached flexibility columns of all contact nodes.
double sliding_bytes(const Model& model);
/// Throws unless `bytes` of memory are available. The message advises a smaller mesh.
void require_matrix_memory(const Model& model, double bytes);
/// Throws unless `bytes` of memory are available, a total that includes the history of `steps` more time steps.
void require_step_memory(const Setup& setup, int steps, int contact_nodes, double bytes);

}  // namespace sgbem
