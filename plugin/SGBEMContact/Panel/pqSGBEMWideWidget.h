#pragma once

#include <pqPropertyWidget.h>

#include <QPointer>
#include <functional>

class QVBoxLayout;

/** A full-width column of widgets. If the panel is wider than its dock, the column fits the visible part. */
class pqSGBEMWideWidget : public pqPropertyWidget {
  Q_OBJECT

 protected:
  pqSGBEMWideWidget(vtkSMProxy* proxy, QWidget* parent);

  void showEvent(QShowEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  bool eventFilter(QObject* object, QEvent* event) override;

  /** After the next layout, scrolls the panel to show the rectangle `part` of `child`, or its top if it is too tall. */
  void scrollTo(const QWidget* child, const std::function<QRect()>& part);

  QVBoxLayout* Column;

 private:
  void fitToViewport();

  QPointer<QWidget> Viewport;
};
