#include "vtkSGBEMGmshReader.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSGBEMGmshReader);
