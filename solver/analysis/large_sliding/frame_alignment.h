#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Returns the extra frame rotations that align the frames of bonded bodies; see `Pose::alignment_angles`.
///
/// In linear theory, a rotation a relative to the frame produces a spurious stretch a^2 / 2. A bond would resist it
/// unless both sides rotate equally relative to their frames. So the angle between the frames of two bonded bodies is
/// made equal to the relative rotation of the bond's two sides, measured in the pose `measured`. A body without an
/// intact bond gets no extra rotation. `is_intact` flags the contact nodes whose bond is not broken.
Vector align_frames(const Model& model, const CorotationalFrames& body_frames, const Pairing& pairing,
                    const std::vector<bool>& is_intact, const Pose& measured, const Pose& pose);

}  // namespace sgbem
