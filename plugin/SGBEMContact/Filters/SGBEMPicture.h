#pragma once

#include "solver/post/picture/picture.h"

class vtkPolyData;

namespace sgbem::plugin {

/// The cell array with the colours of the ports Setup and LeftOut.
constexpr const char* ColorArray = "PictureColor";

void WritePicture(const Picture& picture, vtkPolyData* output);

}  // namespace sgbem::plugin
