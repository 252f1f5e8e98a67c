#include "pqSGBEMStopper.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqPipelineSource.h>
#include <pqServer.h>
#include <pqServerManagerModel.h>
#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkSMProxy.h>

#include <QApplication>
#include <QInputEvent>
#include <QProgressDialog>
#include <QWindow>

namespace {

constexpr int DialogDelay = 700;  ///< the time, in milliseconds, that a solve runs before the dialog appears
constexpr int BarSteps = 1000;    ///< the resolution of the progress bar

}  // namespace

void pqSGBEMStopper::startup() {
  pqServerManagerModel* model = pqApplicationCore::instance()->getServerManagerModel();
  connect(model, &pqServerManagerModel::sourceAdded, this, &pqSGBEMStopper::watch);
}

void pqSGBEMStopper::watch(pqPipelineSource* source) {
  if (QString(source->getProxy()->GetXMLName()) != "SGBEMContact" || source->getServer()->isRemote()) return;
  auto* filter = vtkAlgorithm::SafeDownCast(source->getProxy()->GetClientSideObject());
  for (const auto event : {vtkCommand::StartEvent, vtkCommand::ProgressEvent, vtkCommand::EndEvent})
    filter->AddObserver(event, this, &pqSGBEMStopper::onEvent);
}

void pqSGBEMStopper::onEvent(vtkObject* caller, unsigned long event, void* data) {
  if (event == vtkCommand::StartEvent) this->Clock.start();
  if (event == vtkCommand::EndEvent) delete this->Dialog;
  if (event == vtkCommand::ProgressEvent && this->Clock.elapsed() > DialogDelay && *static_cast<double*>(data) < 1)
    this->showProgress(vtkAlgorithm::SafeDownCast(caller), *static_cast<double*>(data));
}

void pqSGBEMStopper::showProgress(vtkAlgorithm* filter, double fraction) {
  QApplication::instance()->installEventFilter(this);
  if (this->Dialog == nullptr) {
    this->Dialog = new QProgressDialog(pqCoreUtilities::mainWidget());
    this->Dialog->setWindowTitle("SGBEM Contact");
    this->Dialog->setWindowModality(Qt::ApplicationModal);
    this->Dialog->setAutoReset(false);
    this->Dialog->setAutoClose(false);
    this->Dialog->setMinimumWidth(22 * this->Dialog->fontMetrics().height());
    this->Dialog->setRange(0, BarSteps);
    this->Dialog->setCancelButtonText("Stop");
    this->Dialog->show();
  }
  const QString stage = filter->GetProgressText() != nullptr ? QString(filter->GetProgressText()) + ", " : "";
  this->Dialog->setLabelText("Solving: " + stage + QString::number(this->Clock.elapsed() / 1000) + " s");
  this->Dialog->setValue(static_cast<int>(fraction * BarSteps));
  QApplication::processEvents(QEventLoop::ExcludeSocketNotifiers);
  QApplication::instance()->removeEventFilter(this);
  if (this->Dialog->wasCanceled()) filter->SetAbortExecute(1);
}

/// Delivers user input to the dialog. This event filter precedes ParaView's, which blocks all input during progress.
bool pqSGBEMStopper::eventFilter(QObject* object, QEvent* event) {
  if (event->type() == QEvent::Timer) return true;
  const bool isInput = dynamic_cast<QInputEvent*>(event) != nullptr;
  auto* widget = qobject_cast<QWidget*>(object);
  if (!isInput || this->Dialog == nullptr) return false;
  if (widget != nullptr && widget->window() != this->Dialog) return true;
  if (widget == nullptr && object != static_cast<QObject*>(this->Dialog->windowHandle())) return false;
  object->event(event);
  return event->isAccepted();
}
