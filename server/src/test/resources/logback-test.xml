<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0} %msg%n</pattern>
    </encoder>
  </appender>
  <!-- Tests provoke warnings on purpose. Pass -Dlog=DEBUG to see everything. -->
  <root level="${log:-ERROR}">
    <appender-ref ref="console"/>
  </root>
</configuration>
