import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XQueryCompiler;
import net.sf.saxon.s9api.XQueryEvaluator;
import net.sf.saxon.s9api.XsltTransformer;
import org.basex.core.Context;
import org.basex.core.MainOptions;
import org.basex.io.IOFile;
import org.basex.io.serial.Serializer;
import org.basex.query.QueryException;
import org.basex.query.QueryProcessor;
import org.basex.query.value.item.Item;
import org.basex.query.value.node.DBNode;

/**
 * Runs many queries in one start of Java. The arguments are "Saxon", "BaseX" or "XSLT", and a file with a line for each
 * job: the query or the stylesheet, a tab and the document.
 * The result, or "error", its code and its message, goes to the query's name with ".out".
 */
public class Batch {
    public static void main(String[] arguments) throws Exception {
        Processor saxon = arguments[0].equals("BaseX") ? null : new Processor(false);
        Context basex = saxon == null ? new Context(false) : null;
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            File query = new File(line.split("\t")[0]);
            File document = new File(line.split("\t")[1]);
            ByteArrayOutputStream result = new ByteArrayOutputStream();
            String error = null;
            try {
                if (arguments[0].equals("XSLT"))
                    transform(saxon, query, document, result);
                else if (saxon != null)
                    runOnSaxon(saxon, query, document, result);
                else
                    runOnBaseX(basex, query, document, result);
            } catch (SaxonApiException problem) {
                error = (problem.getErrorCode() == null ? "-" : problem.getErrorCode().getLocalName()) + " " + problem;
            } catch (QueryException problem) {
                error = new String(problem.qname().local(), StandardCharsets.UTF_8) + " " + problem;
            } catch (Exception | StackOverflowError problem) {
                error = "crash " + problem;
            }
            byte[] bytes = error == null ? result.toByteArray() : ("error " + error).getBytes(StandardCharsets.UTF_8);
            Files.write(Path.of(query + ".out"), bytes);
        }
    }

    static void runOnSaxon(Processor saxon, File query, File document, ByteArrayOutputStream result) throws Exception {
        XQueryCompiler compiler = saxon.newXQueryCompiler();
        XQueryEvaluator evaluator = compiler.compile(query).load();
        evaluator.setContextItem(saxon.newDocumentBuilder().build(document));
        evaluator.run(saxon.newSerializer(result));
    }

    static void transform(Processor saxon, File stylesheet, File document, ByteArrayOutputStream result) throws Exception {
        XsltTransformer transformer = saxon.newXsltCompiler().compile(new StreamSource(stylesheet)).load();
        transformer.setInitialContextNode(saxon.newDocumentBuilder().build(document));
        transformer.setDestination(saxon.newSerializer(result));
        transformer.transform();
    }

    static void runOnBaseX(Context basex, File query, File document, ByteArrayOutputStream result) throws Exception {
        basex.options.set(MainOptions.CHOP, false);
        basex.options.set(MainOptions.DTD, true);
        try (QueryProcessor processor = new QueryProcessor(Files.readString(query.toPath()), basex)) {
            processor.context(new DBNode(org.basex.build.Parser.singleParser(new IOFile(document), basex.options, "")));
            try (Serializer serializer = processor.getSerializer(result)) {
                for (Item item : processor.value())
                    serializer.serialize(item);
            }
        }
    }
}
