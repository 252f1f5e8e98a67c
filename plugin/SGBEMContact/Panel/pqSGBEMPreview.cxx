#include "pqSGBEMPreview.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqDataRepresentation.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkCommand.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTrace.h>
#include <vtkSMUncheckedPropertyHelper.h>
#include <vtkSMViewProxy.h>

#include <array>
#include <map>
#include <utility>

#include "SGBEMFirstPicture.h"
#include "pqSGBEMPicker.h"

namespace {

constexpr int SetupPort = 3;  ///< the index of the filter's output port Setup

std::map<std::string, vtkSMProperty*> SettingsOf(vtkSMProxy* filter) {
  std::map<std::string, vtkSMProperty*> settings;
  const auto properties = vtk::TakeSmartPointer(filter->NewPropertyIterator());
  for (properties->Begin(); properties->IsAtEnd() == 0; properties->Next()) {
    vtkSMProperty* property = properties->GetProperty();
    if (property->IsA("vtkSMVectorProperty") != 0 && property->GetInformationOnly() == 0)
      settings[properties->GetKey()] = property;
  }
  return settings;
}

}  // namespace

pqSGBEMPreview* pqSGBEMPreview::of(vtkSMProxy* proxy) {
  auto* filter = pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(proxy);
  if (filter == nullptr || QString(proxy->GetXMLName()) != "SGBEMContact") return nullptr;
  auto* known = filter->findChild<pqSGBEMPreview*>();
  return known != nullptr ? known : new pqSGBEMPreview(filter);
}

pqSGBEMPreview::pqSGBEMPreview(pqPipelineSource* filter) : QObject(filter), Filter(filter) {
  this->RefreshTimer.setSingleShot(true);
  connect(&this->RefreshTimer, &QTimer::timeout, this, &pqSGBEMPreview::refresh);
  this->FitTimer.setSingleShot(true);
  connect(&this->FitTimer, &QTimer::timeout, this, &pqSGBEMPreview::fitSplitView);
  for (const auto& [name, property] : SettingsOf(filter->getProxy()))
    pqCoreUtilities::connect(property, vtkCommand::UncheckedPropertyModifiedEvent, &this->RefreshTimer, SLOT(start()));
  connect(filter, SIGNAL(modifiedStateChanged(pqServerManagerModelItem*)), &this->RefreshTimer, SLOT(start()));
  connect(&pqActiveObjects::instance(), SIGNAL(viewChanged(pqView*)), &this->RefreshTimer, SLOT(start()));
  // Release the preview's copy of the filter with the original, so that it cannot outlive its server connection.
  connect(pqApplicationCore::instance()->getServerManagerModel(), &pqServerManagerModel::preSourceRemoved, this,
          [this](pqPipelineSource* source) {
            if (source != this->Filter) return;
            this->hide();
            this->Filter = nullptr;
            this->PassThrough = this->Copy = nullptr;
          });
}

void pqSGBEMPreview::setPanelShown(bool shown) {
  this->PanelShown = shown;
  this->RefreshTimer.start();
}

void pqSGBEMPreview::setPicking(bool picking) {
  this->Picking = picking;
  this->RefreshTimer.start();
}

bool pqSGBEMPreview::shouldShow(pqRenderView* view) const {
  if (this->Filter == nullptr || view == nullptr || !this->PanelShown || view->getServer() != this->Filter->getServer())
    return false;
  if (this->Picking || this->Filter->modifiedState() == pqProxy::UNINITIALIZED) return true;
  pqDataRepresentation* own = this->Filter->getRepresentation(SetupPort, view);
  return this->Filter->modifiedState() == pqProxy::MODIFIED && own != nullptr &&
         (own->isVisible() || this->HiddenDisplay == own->getProxy());
}

void pqSGBEMPreview::refresh() {
  auto* view = pqSGBEMPicker::modelView();
  const bool wanted = this->shouldShow(view);
  if (!wanted || view != this->View) this->hide();
  if (!wanted) return;
  this->updateCopy();
  if (this->View == nullptr) this->show(view);
  view->render();
}

void pqSGBEMPreview::updateCopy() {
  SCOPED_UNDO_EXCLUDE();
  vtkSMProxy* filter = this->Filter->getProxy();
  if (this->Copy == nullptr) {
    const auto make = [&](const char* group, const char* name) {
      return vtk::TakeSmartPointer(
          vtkSMSourceProxy::SafeDownCast(filter->GetSessionProxyManager()->NewProxy(group, name)));
    };
    this->Copy = make("internal_previews", "SGBEMPreview");
    this->PassThrough = make("filters", "PassThrough");
  }
  const vtkSMPropertyHelper input(filter, "Input");
  vtkSMPropertyHelper(this->Copy, "Input").Set(input.GetAsProxy(), input.GetOutputPort());
  for (const auto& [name, from] : SettingsOf(filter)) {
    vtkSMProperty* to = this->Copy->GetProperty(name.c_str());
    if (auto* texts = vtkSMStringVectorProperty::SafeDownCast(from)) {
      std::vector<std::string> cells(texts->GetNumberOfUncheckedElements());
      for (unsigned int i = 0; i < cells.size(); ++i) cells[i] = texts->GetUncheckedElement(i);
      vtkSMStringVectorProperty::SafeDownCast(to)->SetElements(cells);
    } else {
      vtkSMPropertyHelper(to).Set(vtkSMUncheckedPropertyHelper(from).GetAsDouble());
    }
  }
  this->Copy->UpdateVTKObjects();
  vtkSMPropertyHelper(this->PassThrough, "Input").Set(this->Copy, SetupPort);
  this->PassThrough->UpdateVTKObjects();
  this->PassThrough->UpdatePipeline();
}

QStringList pqSGBEMPreview::queryCopy(const char* property) {
  this->Copy->UpdatePropertyInformation(this->Copy->GetProperty(property));
  const vtkSMPropertyHelper answer(this->Copy, property);
  QStringList texts;
  for (unsigned int i = 0; i < answer.GetNumberOfElements(); ++i) texts << QString::fromUtf8(answer.GetAsString(i));
  return texts;
}

QStringList pqSGBEMPreview::tags() {
  this->updateCopy();
  return this->queryCopy("TagChoices");
}

QStringList pqSGBEMPreview::bodies() {
  this->updateCopy();
  return this->queryCopy("BodyChoices");
}

std::optional<pqSGBEMPreview::Edge> pqSGBEMPreview::edgeAt(QPointF position) {
  this->updateCopy();
  SCOPED_UNDO_EXCLUDE();
  vtkSMPropertyHelper(this->Copy, "PickPoint").Set(std::array{position.x(), position.y()}.data(), 2);
  this->Copy->UpdateVTKObjects();
  const QStringList answer = this->queryCopy("PickedEdge");
  if (answer.size() != 4) return std::nullopt;
  return Edge{answer[0], answer[1], answer[2], answer[3]};
}

void pqSGBEMPreview::show(pqRenderView* view) {
  SCOPED_UNDO_EXCLUDE();
  vtkSMViewProxy* viewProxy = view->getViewProxy();
  this->View = view;
  this->Display =
      vtk::TakeSmartPointer(viewProxy->GetSessionProxyManager()->NewProxy("representations", "SurfaceRepresentation"));
  vtkSMPropertyHelper(this->Display, "Input").Set(this->PassThrough);
  vtkSMPropertyHelper(this->Display, "Pickable").Set(0);
  sgbem::plugin::ShowOwnColours(this->Display);
  this->Display->UpdateVTKObjects();
  vtkSMPropertyHelper(viewProxy, "HiddenRepresentations").Add(this->Display);
  viewProxy->UpdateVTKObjects();
  if (pqDataRepresentation* own = this->Filter->getRepresentation(SetupPort, view);
      own != nullptr && own->isVisible()) {
    this->HiddenDisplay = own->getProxy();
    own->setVisible(false);
  }
  if (this->Filter->modifiedState() == pqProxy::UNINITIALIZED && !std::exchange(this->CameraWasSet, true)) {
    view->resetCamera();
    this->UnsplitView = view;
    pqCoreUtilities::connect(viewProxy->GetProperty("ViewSize"), vtkCommand::ModifiedEvent, &this->FitTimer,
                             SLOT(start()));
  }
}

void pqSGBEMPreview::fitSplitView() {
  if (this->UnsplitView == nullptr || this->Filter == nullptr ||
      this->Filter->modifiedState() == pqProxy::UNINITIALIZED)
    return;
  SCOPED_UNDO_EXCLUDE();
  SM_SCOPED_TRACE(BlockTraceItems);
  std::exchange(this->UnsplitView, nullptr)->resetCamera();
}

void pqSGBEMPreview::hide() {
  SCOPED_UNDO_EXCLUDE();
  if (this->View != nullptr) {
    vtkSMPropertyHelper(this->View->getProxy(), "HiddenRepresentations").Remove(this->Display);
    this->View->getProxy()->UpdateVTKObjects();
    if (this->HiddenDisplay != nullptr) {
      vtkSMPropertyHelper(this->HiddenDisplay, "Visibility").Set(1);
      this->HiddenDisplay->UpdateVTKObjects();
    }
    this->View->render();
  }
  this->View = nullptr;
  this->Display = this->HiddenDisplay = nullptr;
}
