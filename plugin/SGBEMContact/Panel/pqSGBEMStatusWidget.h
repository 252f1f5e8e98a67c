#pragma once

#include <QPointer>

#include "pqSGBEMPreview.h"
#include "pqSGBEMWideWidget.h"

class pqPipelineSource;
class QLabel;

/** Shows the error, warnings and summary at the top of a panel. For SGBEMContact it adds two buttons. */
class pqSGBEMStatusWidget : public pqSGBEMWideWidget {
  Q_OBJECT

 public:
  pqSGBEMStatusWidget(vtkSMProxy* proxy, QWidget* parent);

  void apply() override;

 protected:
  void changeEvent(QEvent* event) override;
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  void refresh();
  void showResults();
  void saveReport();

  QPointer<pqPipelineSource> Source;
  QPointer<pqSGBEMPreview> Preview;
  QLabel* Text;
  QWidget* Buttons;
  QString Messages;  ///< the error and warnings currently displayed
  bool Stopped = false;
};
