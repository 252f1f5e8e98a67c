#pragma once

#include <pqPropertyWidgetInterface.h>

#include <QObject>

/** Creates the custom widgets that the XML attribute panel_widget names. */
class pqSGBEMWidgets : public QObject, public pqPropertyWidgetInterface {
  Q_OBJECT
  Q_INTERFACES(pqPropertyWidgetInterface)

 public:
  explicit pqSGBEMWidgets(QObject* parent) : QObject(parent) {}

  pqPropertyWidget* createWidgetForProperty(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent) override;
};
