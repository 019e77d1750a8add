package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.instrua.opcua.export.NodeSetWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Files that are derived from the code must not drift from it. {@code -Dupdate} writes them. */
class GeneratedFilesTest {
  @Test
  void theNodeSetIsTheServedTypes() throws IOException {
    var xml = new StringWriter();
    NodeSetWriter.writeTypes(Catalog.KINDS, new PrintWriter(xml));
    hold(Path.of("../nodesets/Instrua.Types.NodeSet2.xml"), xml.toString());
  }

  @Test
  void theAddressSpacePageListsTheModels() throws IOException {
    Path page = Path.of("../docs/address-space.md");
    String text = Files.readString(page);
    String introduction = text.substring(0, text.indexOf(AddressSpacePage.MARK));
    hold(page, introduction + AddressSpacePage.MARK + AddressSpacePage.tables(Catalog.KINDS));
  }

  @Test
  void theSchemaIsTheParsersKeys() throws IOException {
    Map<String, Object> schema =
        new HashMap<>(new Configuration.Reader(Catalog.KINDS, Catalog.EXTENSIONS).shape().schema());
    schema.put("$schema", "http://json-schema.org/draft-07/schema#");
    schema.put("title", "Instrua configuration");
    String json =
        new ObjectMapper()
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter(" ", "\n")))
            .writeValueAsString(schema);
    hold(Path.of("../config/instrua.schema.json"), json + "\n");
  }

  private static void hold(Path file, String expected) throws IOException {
    if (System.getProperty("update") != null) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, expected);
    }
    assertThat(Files.readString(file).equals(expected))
        .as("%s is up to date. If not, run: mvn test -Dtest=GeneratedFilesTest -Dupdate", file)
        .isTrue();
  }
}
