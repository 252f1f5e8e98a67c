#pragma once

#include "solver/model/model.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Hatches the bodies as a section drawing does, the rigid ones both ways, and draws and labels the set-up on them. Of
/// the pairs that FindContacts gives, it shows the edges that touch or nearly do.
Picture draw_model(const Model& model);

}  // namespace sgbem
