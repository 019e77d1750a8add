package io.instrua.opcua.export;

import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;

/**
 * Writes our nodes' constant values in OPC UA's XML encoding.
 *
 * @param ids writes a NodeId with the file's own namespace index
 */
record XmlValues(Xml xml, Function<NodeId, String> ids) {
  void write(Object value) {
    if (value instanceof Object[] array) {
      xml.element(
          "uax:ListOf" + typeName(array.getClass().getComponentType()),
          () -> {
            for (Object element : array) {
              write(element);
            }
          });
    } else if (value instanceof Range range) {
      structure("Range", NodeIds.Range_Encoding_DefaultXml, () -> range(range));
    } else if (value instanceof EUInformation unit) {
      structure("EUInformation", NodeIds.EUInformation_Encoding_DefaultXml, () -> unit(unit));
    } else if (value instanceof Argument argument) {
      structure("Argument", NodeIds.Argument_Encoding_DefaultXml, () -> argument(argument));
    } else if (value instanceof LocalizedText text) {
      localized("LocalizedText", text);
    } else if (value instanceof NodeId id) {
      nodeId("NodeId", id);
    } else {
      Object text = value instanceof DateTime time ? time.getJavaInstant() : value;
      xml.text("uax:" + typeName(value.getClass()), text);
    }
  }

  private static String typeName(Class<?> type) {
    OpcUaDataType builtin =
        OpcUaDataType.fromBackingClass(type == Argument.class ? ExtensionObject.class : type);
    if (builtin == null) {
      throw new IllegalArgumentException("No XML encoding for " + type);
    }
    return builtin.name();
  }

  private void range(Range range) {
    xml.text("uax:Low", io.instrua.model.Range.plain(range.getLow()));
    xml.text("uax:High", io.instrua.model.Range.plain(range.getHigh()));
  }

  private void unit(EUInformation unit) {
    xml.text("uax:NamespaceUri", String.valueOf(unit.getNamespaceUri()));
    xml.text("uax:UnitId", unit.getUnitId());
    localized("DisplayName", unit.getDisplayName());
    localized("Description", unit.getDescription());
  }

  private void argument(Argument argument) {
    xml.text("uax:Name", String.valueOf(argument.getName()));
    nodeId("DataType", argument.getDataType());
    xml.text("uax:ValueRank", argument.getValueRank());
    UInteger[] dimensions = argument.getArrayDimensions();
    if (dimensions != null) {
      xml.element("uax:ArrayDimensions", () -> write(dimensions[0]));
    }
    localized("Description", argument.getDescription());
  }

  private void structure(String name, NodeId encoding, Runnable fields) {
    xml.element(
        "uax:ExtensionObject",
        () -> {
          nodeId("TypeId", encoding);
          xml.element("uax:Body", () -> xml.element("uax:" + name, fields));
        });
  }

  private void nodeId(String name, NodeId id) {
    xml.element("uax:" + name, () -> xml.text("uax:Identifier", ids.apply(id)));
  }

  private void localized(String name, LocalizedText text) {
    xml.element(
        "uax:" + name,
        () -> {
          xml.text("uax:Locale", "en");
          xml.text("uax:Text", String.valueOf(text.text()));
        });
  }
}
