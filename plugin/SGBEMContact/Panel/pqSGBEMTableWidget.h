#pragma once

#include <QList>
#include <QPointer>
#include <QVariant>

#include "pqSGBEMPicker.h"
#include "pqSGBEMPreview.h"
#include "pqSGBEMWideWidget.h"

class QLabel;
class QPushButton;
class QTableWidget;

/**
 * The editor of a table property. Its cells have drop-down lists, and can be filled by picking in the view.
 *
 * Each ComponentLabel in the property's XML hints defines a column. Its attribute "holds" is the content type (tag,
 * body, name, point or "input tag"), "choices" lists the drop-down entries, and "first" is the value in a new row.
 */
class pqSGBEMTableWidget : public pqSGBEMWideWidget {
  Q_OBJECT
  Q_PROPERTY(QList<QVariant> cells READ cells WRITE setCells NOTIFY cellsChanged)

 public:
  pqSGBEMTableWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent);

  QList<QVariant> cells() const;
  void setCells(const QList<QVariant>& cells);

  void apply() override;

  /** Returns the entries of a column's drop-down list. */
  QStringList choices(int column);

 Q_SIGNALS:
  void cellsChanged();

 protected:
  bool eventFilter(QObject* object, QEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  struct ColumnSpec {
    QString Holds;
    QString First;
    QStringList Choices;
  };

  QString text(int row, int column) const;
  void setText(int row, int column, const QString& text);
  int addRow();
  void removeRows();
  void fitCells();
  void changed();
  void edited(int row, int column);
  void setPicking(bool picking);
  void picked(QPointF position);
  void fillTag(const QString& tag);
  QString nameEdge(const pqSGBEMPreview::Edge& edge);
  QList<pqSGBEMTableWidget*> siblings() const;

  QList<ColumnSpec> Columns;
  QTableWidget* Table;
  QPushButton* Pick = nullptr;
  QLabel* Hint;
  pqSGBEMPicker Picker;
  QPointer<pqSGBEMPreview> Preview;
};
