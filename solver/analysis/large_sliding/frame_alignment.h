#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The leans that give bonded bodies one frame; see `Pose::leans`.
///
/// Linear theory takes a turn by the angle a within a frame as a displacement that also stretches by a^2 / 2. A bond
/// would resist that, unless both of its sides turn alike within their frames. So the frames of two bonded bodies are
/// to differ by just the turn of one side against the other, which is taken from the pose `seen`. A body that nothing
/// holds does not lean. `holds` tells the nodes of the pairing whose bond is not broken.
Vector common_leans(const Model& model, const CorotationalFrames& body_frames, const Pairing& pairing,
                    const std::vector<bool>& holds, const Pose& seen, const Pose& pose);

}  // namespace sgbem
