<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="SGBEMReader">
      <StringVectorProperty name="FileName" initial_string="FileName" command="SetText" number_of_elements="1"
        panel_visibility="never" animateable="0">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Summary" command="GetSummary" information_only="1" panel_visibility="default"
        panel_widget="sgbem_status" number_of_elements="1" default_values="">
        <Documentation>
          A summary of the entities that were read, and of those that were skipped.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="LastError" command="GetLastError" information_only="1" number_of_elements="1"
        default_values="">
        <Documentation>
          The error message from the last attempt to read the file. It is empty if the file was read successfully.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="LastWarnings" command="GetLastWarnings" information_only="1" number_of_elements="1"
        default_values="">
        <Documentation>
          The warnings from the last attempt to read the file, one per line.
        </Documentation>
      </StringVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <SourceProxy name="SGBEMDXFReader" class="vtkSGBEMDXFReader" label="SGBEM DXF Reader"
      base_proxygroup="internal_sources" base_proxyname="SGBEMReader">
      <Documentation short_help="Reads the parts of a DXF drawing." long_help="Reads the parts of a DXF drawing.">
        Joins the lines, arcs and splines of a drawing into the outlines of parts, as input for SGBEM Contact. A
        closed loop inside a part is a hole. Dimensions, text, hatches, dashed lines and hidden layers are skipped.
      </Documentation>

      <OutputPort name="Outlines" index="0"/>
      <OutputPort name="LeftOut" index="1"/>

      <IntVectorProperty name="PickFor" label="Pick For" number_of_elements="1" default_values="0" animateable="0"
        state_ignored="1" no_custom_default="1" panel_visibility="never">
        <EnumerationDomain name="enum">
          <Entry text="Nothing" value="0"/>
          <Entry text="Fill Points" value="1"/>
        </EnumerationDomain>
        <Documentation>
          In the portable plugin's panel: while a table is chosen here, each click in the view adds a row to it. Apply
          ends that.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Units" command="GetUnits" information_only="1" panel_visibility="default"
        panel_widget="sgbem_fact" number_of_elements="1" default_values="">
        <Documentation>
          The length unit declared in the file. It is for information only: use Scale to convert the lengths.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="Scale" initial_string="Scale" command="SetNumber" number_of_elements="1"
        default_values="1" animateable="0">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          A factor on all lengths, such as 25.4 to convert inches to millimetres. Join Tolerance and Fill Points are
          given in the scaled unit.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="CloseOnAxis" label="Close On Axis" initial_string="CloseOnAxis"
        command="SetNumber" number_of_elements="1" default_values="0" animateable="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Closes open outlines that end on x = 0 by a straight edge along that line. Use this for the half section of
          an axisymmetric part.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="JoinTolerance" label="Join Tolerance" initial_string="JoinTolerance"
        command="SetNumber" number_of_elements="1" default_values="0" animateable="0">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Gaps up to this width at unconnected curve ends are closed. 0 means a ten-thousandth of the drawing's size.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="FillPoints" label="Fill Points" command="AddFillPoint" clean_command="ClearFillPoints"
        repeat_command="1" number_of_elements_per_command="2" number_of_elements="0" panel_widget="sgbem_table"
        animateable="0">
        <Documentation>
          Rows of: x, y. A hole that contains such a point becomes a solid part. Use this for a shaft that exactly
          fills its bore.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="x" holds="point"/>
            <ComponentLabel component="1" label="y"/>
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>

      <StringVectorProperty name="LayerInfo" command="GetLayerInfo" information_only="1"
        si_class="vtkSIDataArrayProperty" number_of_elements_per_command="2">
        <Documentation>
          For each layer that contains curves: its name, and 1 if it is read by default or 0 if not.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Layers" initial_string="Layers" command="AddCell" clean_command="ClearCells"
        si_class="vtkSISGBEMTableProperty" repeat_command="1" number_of_elements_per_command="2" number_of_elements="0"
        information_property="LayerInfo">
        <ArraySelectionDomain name="layers">
          <RequiredProperties>
            <Property name="LayerInfo" function="ArrayList"/>
          </RequiredProperties>
        </ArraySelectionDomain>
        <Documentation>
          The layers to read. Initially all layers are selected except those that are hidden, dashed, or named as
          centre lines.
        </Documentation>
      </StringVectorProperty>

      <Hints>
        <ReaderFactory extensions="dxf DXF" file_description="Drawings for SGBEM Contact"/>
        <InitializationHelper class="vtkSMSGBEMInitializationHelper"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="SGBEMGmshReader" class="vtkSGBEMGmshReader" label="SGBEM Gmsh Reader"
      base_proxygroup="internal_sources" base_proxyname="SGBEMReader">
      <Documentation short_help="Reads a 2D Gmsh mesh." long_help="Reads a 2D Gmsh mesh.">
        Reads the curves and surfaces of a .msh file of version 2.2 or 4.1, as input for SGBEM Contact. The names and
        the numbers of the physical groups become tags.
      </Documentation>
      <Hints>
        <ReaderFactory extensions="msh MSH" file_description="Gmsh meshes for SGBEM Contact"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
