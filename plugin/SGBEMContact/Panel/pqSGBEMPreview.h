#pragma once

#include <vtkSmartPointer.h>

#include <QObject>
#include <QPointF>
#include <QPointer>
#include <QStringList>
#include <QTimer>
#include <optional>

class pqPipelineSource;
class pqRenderView;
class vtkSMProxy;
class vtkSMSourceProxy;

/**
 * Draws a filter's set-up from the values currently in its panel, before Apply is pressed.
 *
 * The preview keeps a copy of the filter outside the pipeline, and updates only the copy's Setup port. It therefore
 * never solves, works with a remote server, and leaves nothing in the undo stack, the trace or a state file.
 */
class pqSGBEMPreview : public QObject {
  Q_OBJECT

 public:
  /** Returns the preview of an SGBEMContact filter, creating it if necessary. Returns null for any other proxy. */
  static pqSGBEMPreview* of(vtkSMProxy* proxy);

  struct Edge {
    QString Tag;  ///< empty if the edge has no tag of its own
    QString X;
    QString Y;
    QString Body;
  };

  std::optional<Edge> edgeAt(QPointF position);
  QStringList tags();
  QStringList bodies();

  /** The preview is drawn while the panel is visible and either has unapplied changes or is picking an edge. */
  void setPanelShown(bool shown);
  void setPicking(bool picking);

 private:
  explicit pqSGBEMPreview(pqPipelineSource* filter);

  bool shouldShow(pqRenderView* view) const;
  void refresh();
  void updateCopy();
  QStringList queryCopy(const char* property);
  void show(pqRenderView* view);
  void hide();
  /** The first Apply opens a chart beside the view, which would cut the model off. */
  void fitSplitView();

  QPointer<pqPipelineSource> Filter;
  vtkSmartPointer<vtkSMSourceProxy> Copy;
  vtkSmartPointer<vtkSMSourceProxy> PassThrough;  ///< updates only the copy's Setup port, not all its ports
  vtkSmartPointer<vtkSMProxy> Display;
  vtkSmartPointer<vtkSMProxy> HiddenDisplay;  ///< the real filter's Setup representation, hidden during the preview
  QPointer<pqRenderView> View;
  QPointer<pqRenderView> UnsplitView;
  QTimer RefreshTimer;
  QTimer FitTimer;
  bool PanelShown = false;
  bool Picking = false;
  bool CameraWasSet = false;
};
