#pragma once

#include <pqAutoStartInterface.h>

#include <QElapsedTimer>
#include <QObject>
#include <QPointer>

class pqPipelineSource;
class QProgressDialog;
class vtkAlgorithm;
class vtkObject;

/**
 * Shows a progress dialog with a Stop button during a long solve. This works only with the built-in server.
 *
 * The solve runs in the GUI thread, so its progress callback must process Qt's events. Timer events are blocked while
 * it does so, because they could trigger a render, which would re-enter the pipeline update.
 */
class pqSGBEMStopper : public QObject, public pqAutoStartInterface {
  Q_OBJECT
  Q_INTERFACES(pqAutoStartInterface)

 public:
  explicit pqSGBEMStopper(QObject* parent) : QObject(parent) {}

  void startup() override;
  void shutdown() override {}

 protected:
  bool eventFilter(QObject* object, QEvent* event) override;

 private:
  void watch(pqPipelineSource* source);
  void onEvent(vtkObject* caller, unsigned long event, void* data);
  void showProgress(vtkAlgorithm* filter, double fraction);

  QElapsedTimer Clock;
  QPointer<QProgressDialog> Dialog;
};
