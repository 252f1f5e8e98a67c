#pragma once

#include <QObject>
#include <QPointF>
#include <QPointer>

class pqRenderView;

/** Converts clicks in a render view to points in the model's plane. Dragging still moves the camera; Escape stops. */
class pqSGBEMPicker : public QObject {
  Q_OBJECT

 public:
  using QObject::QObject;

  /** Returns the active view if it is a render view, or else any visible render view, or else null. */
  static pqRenderView* modelView();

  /** Starts picking on the plane z = `height`. Returns false if no render view is visible. */
  bool start(double height);
  void stop();

 Q_SIGNALS:
  void picked(QPointF position);
  void stopped();

 protected:
  bool eventFilter(QObject* object, QEvent* event) override;

 private:
  void pick(QPoint pixel);

  QPointer<pqRenderView> View;
  double Height = 0;
  QPoint Pressed;
};
