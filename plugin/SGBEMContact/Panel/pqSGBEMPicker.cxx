#include "pqSGBEMPicker.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <vtkRenderer.h>
#include <vtkSMRenderViewProxy.h>

#include <QApplication>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QWidget>
#include <array>
#include <cmath>
#include <utility>

pqRenderView* pqSGBEMPicker::modelView() {
  if (auto* active = qobject_cast<pqRenderView*>(pqActiveObjects::instance().activeView())) return active;
  for (pqRenderView* view : pqApplicationCore::instance()->getServerManagerModel()->findItems<pqRenderView*>()) {
    if (view->widget()->isVisible()) return view;
  }
  return nullptr;
}

bool pqSGBEMPicker::start(double height) {
  this->View = modelView();
  if (this->View == nullptr) return false;
  this->Height = height;
  this->View->setCursor(Qt::CrossCursor);
  QApplication::instance()->installEventFilter(this);
  return true;
}

void pqSGBEMPicker::stop() {
  QApplication::instance()->removeEventFilter(this);
  if (this->View != nullptr) this->View->setCursor(QCursor());
  this->View = nullptr;
  Q_EMIT this->stopped();
}

bool pqSGBEMPicker::eventFilter(QObject* object, QEvent* event) {
  if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) this->stop();
  auto* widget = qobject_cast<QWidget*>(object);
  const bool isButton = event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonRelease;
  if (!isButton || widget == nullptr || this->View == nullptr || !this->View->widget()->isAncestorOf(widget))
    return false;
  const auto* mouse = static_cast<QMouseEvent*>(event);
  if (mouse->button() != Qt::LeftButton) return false;
  const QPoint pixel = widget->mapTo(this->View->widget(), mouse->pos());
  if (event->type() == QEvent::MouseButtonPress) {
    this->Pressed = pixel;
  } else if ((pixel - std::exchange(this->Pressed, {-1000, -1000})).manhattanLength() <
             QApplication::startDragDistance()) {
    // ParaView would select the source under a plain click. Send it a displaced release, which it treats as a drag.
    const QPoint displaced = mouse->pos() + QPoint(QApplication::startDragDistance(), 0);
    QMouseEvent moved(QEvent::MouseButtonRelease, displaced, widget->mapToGlobal(displaced), Qt::LeftButton,
                      Qt::NoButton, mouse->modifiers());
    QApplication::sendEvent(widget, &moved);
    this->pick(pixel);
    return true;
  }
  return false;
}

void pqSGBEMPicker::pick(QPoint pixel) {
  vtkRenderer* renderer = this->View->getRenderViewProxy()->GetRenderer();
  const QWidget* widget = this->View->widget();
  const double ratio = 1.0 * renderer->GetSize()[0] / widget->width();
  std::array<std::array<double, 4>, 2> ray{};
  for (const int depth : {0, 1}) {
    renderer->SetDisplayPoint(ratio * pixel.x(), ratio * (widget->height() - 1 - pixel.y()), depth);
    renderer->DisplayToWorld();
    renderer->GetWorldPoint(ray[depth].data());
  }
  const double fraction = (this->Height - ray[0][2]) / (ray[1][2] - ray[0][2]);
  if (std::isfinite(fraction))
    Q_EMIT this->picked({std::lerp(ray[0][0], ray[1][0], fraction), std::lerp(ray[0][1], ray[1][1], fraction)});
}
