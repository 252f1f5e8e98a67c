#include "vtkSGBEMOverlay.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSGBEMOverlay);
