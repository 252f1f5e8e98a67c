#pragma once

#include <QPointer>

#include "pqSGBEMPreview.h"
#include "pqSGBEMWideWidget.h"

class pqPipelineSource;
class QLabel;
class QPushButton;

/** Shows the error, warnings and summary at the top of a panel. For SGBEMContact it adds the Show Results button. */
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

  QPointer<pqPipelineSource> Source;
  QPointer<pqSGBEMPreview> Preview;
  QLabel* Text;
  QPushButton* Results;
  QString Messages;  ///< the error and warnings currently displayed
  bool Stopped = false;
};
