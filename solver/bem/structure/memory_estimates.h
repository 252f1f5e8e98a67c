#pragma once

#include "solver/bem/structure/structure.h"

// What a run will need, so that one that does not fit is refused before it allocates. Sizes are in bytes.
namespace sgbem {

/// The bodies' factors, with the room to assemble the largest body.
double body_bytes(const Model& model);

/// That, and the matrices of the load patterns.
double matrix_bytes(const Structure& structure);

/// The flexibility at some contact nodes, and the contact solver's matrices.
double contact_bytes(int nodes, bool dense);

/// Whether large sliding keeps a body's answers to unit forces. For a very large one they would not fit.
bool keeps_columns(const Mesh& mesh, int body);

/// In large sliding: the factors, and the answers to unit forces on all nodes of the pairs.
double sliding_bytes(const Model& model);

/// Throws unless matrices of this size fit.
void require_matrix_memory(const Model& model, double bytes);

/// Throws unless `bytes` fit, which include the record of `steps` more steps.
void require_step_memory(const Setup& setup, int steps, int contact_nodes, double bytes);

}  // namespace sgbem
