#pragma once

#include "solver/model/model.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Draws the bodies hatched as in a section drawing (rigid ones cross-hatched), with symbols and labels for the set-up.
/// Of the contact pairs that FindContacts detects, only the edges that touch or nearly touch are highlighted.
Picture draw_model(const Model& model);

}  // namespace sgbem
