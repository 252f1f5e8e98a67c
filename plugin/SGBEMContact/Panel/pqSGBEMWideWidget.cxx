#include "pqSGBEMWideWidget.h"

#include <QEvent>
#include <QScrollArea>
#include <QScrollBar>
#include <QTimer>
#include <QVBoxLayout>

namespace {

/// The delay before scrolling. A widget's new height takes several passes of the event loop to reach the panel.
constexpr int LayoutMilliseconds = 100;

}  // namespace

pqSGBEMWideWidget::pqSGBEMWideWidget(vtkSMProxy* proxy, QWidget* parent)
    : pqPropertyWidget(proxy, parent), Column(new QVBoxLayout(this)) {
  this->Column->setContentsMargins(0, 0, 0, 0);
  this->Column->setSpacing(2);
  // Ignore the width hint, so that the right margin set by `fitToViewport` cannot widen the panel further.
  this->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  this->setShowLabel(false);
}

void pqSGBEMWideWidget::showEvent(QShowEvent* event) {
  for (QWidget* outer = this->parentWidget(); outer != nullptr && this->Viewport == nullptr;
       outer = outer->parentWidget()) {
    if (auto* area = qobject_cast<QScrollArea*>(outer)) this->Viewport = area->viewport();
  }
  if (this->Viewport != nullptr) this->Viewport->installEventFilter(this);
  this->fitToViewport();
  this->pqPropertyWidget::showEvent(event);
}

void pqSGBEMWideWidget::resizeEvent(QResizeEvent* event) {
  this->fitToViewport();
  this->pqPropertyWidget::resizeEvent(event);
}

bool pqSGBEMWideWidget::eventFilter(QObject* object, QEvent* event) {
  if (object == this->Viewport && event->type() == QEvent::Resize) this->fitToViewport();
  return this->pqPropertyWidget::eventFilter(object, event);
}

void pqSGBEMWideWidget::scrollTo(const QWidget* child, const std::function<QRect()>& part) {
  QTimer::singleShot(LayoutMilliseconds, this, [this, child, part] {
    if (this->Viewport == nullptr) return;
    const QRect shown = part();
    const int top = child->mapTo(this->Viewport, shown.topLeft()).y();
    const int below = top + shown.height() - this->Viewport->height();
    QScrollBar* bar = static_cast<QScrollArea*>(this->Viewport->parentWidget())->verticalScrollBar();
    bar->setValue(bar->value() + std::min(top, std::max(0, below)));
  });
}

void pqSGBEMWideWidget::fitToViewport() {
  if (this->Viewport == nullptr) return;
  const int room = this->Viewport->width() - std::max(0, this->mapTo(this->Viewport, QPoint()).x());
  this->Column->setContentsMargins(0, 0, std::max(0, this->width() - room), 0);
}
