#pragma once

class vtkSMProxy;
class vtkSMSessionProxyManager;

namespace sgbem::plugin {

/// Installs an observer that gives each new display of SGBEMContact thick lines coloured by contact status, and makes
/// each new chart of the History port plot the contact forces against time.
void StyleNewDisplays(vtkSMSessionProxyManager* manager);

/// Colours a display of the port Setup or LeftOut directly by the RGB cell array PictureColor, without a colour map.
void ShowOwnColours(vtkSMProxy* display);

}  // namespace sgbem::plugin
