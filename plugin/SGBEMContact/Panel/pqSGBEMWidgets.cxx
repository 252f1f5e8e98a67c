#include "pqSGBEMWidgets.h"

#include <vtkSMProperty.h>

#include <QHBoxLayout>
#include <QLabel>

#include "pqSGBEMStatusWidget.h"
#include "pqSGBEMTableWidget.h"

namespace {

/// Displays a read-only string property as a label.
class ReadOnlyLabel : public pqPropertyWidget {
 public:
  ReadOnlyLabel(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent) : pqPropertyWidget(proxy, parent) {
    auto* label = new QLabel(this);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(label);
    this->addPropertyLink(label, "text", SIGNAL(linkActivated(QString)), property);
  }
};

}  // namespace

pqPropertyWidget* pqSGBEMWidgets::createWidgetForProperty(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent) {
  const QString kind = property != nullptr ? property->GetPanelWidget() : "";
  if (kind == "sgbem_table") return new pqSGBEMTableWidget(proxy, property, parent);
  if (kind == "sgbem_status") return new pqSGBEMStatusWidget(proxy, parent);
  if (kind == "sgbem_fact") return new ReadOnlyLabel(proxy, property, parent);
  return nullptr;
}
