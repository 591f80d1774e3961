apiVersion: apps/v1
kind: Deployment
metadata:
  name: taktline
  labels:
    app.kubernetes.io/name: taktline
spec:
  # No `replicas`: each apply would undo the autoscaler's choice.
  selector:
    matchLabels:
      app.kubernetes.io/name: taktline
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  # Lets clients find a new pod before an old one goes.
  minReadySeconds: 5
  template:
    metadata:
      labels:
        app.kubernetes.io/name: taktline
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
        prometheus.io/scheme: http
    spec:
      automountServiceAccountToken: false
      # They would add TAKTLINE_* variables of their own.
      enableServiceLinks: false
      # The pre-stop pause, the drain, and time to spare.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: taktline
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: taktline
      containers:
        - name: taktline
          image: taktline:1.2.0
          args: [serve]
          env:
            - name: TAKTLINE_HOST
              value: 0.0.0.0
            - name: TAKTLINE_WORKERS
              value: "1"
            - name: TAKTLINE_THREADS
              value: "2"
            - name: TAKTLINE_DRAIN_SECONDS
              value: "10"
            - name: TAKTLINE_TOKENS
              value: /etc/taktline/tokens/tokens
            - name: TAKTLINE_DATABASE
              valueFrom:
                secretKeyRef:
                  name: taktline-database
                  key: url
          ports:
            - name: grpc
              containerPort: 50051
            - name: http
              containerPort: 8080
          # One CPU for each thread of each worker. A CPU limit would throttle the probes along with a search.
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
            limits:
              memory: 2Gi
          # Five minutes, in case the kernels have to be compiled.
          startupProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Keeps serving until the Services have dropped this pod.
            preStop:
              exec:
                command: [sleep, "5"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tokens
              mountPath: /etc/taktline/tokens
              readOnly: true
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tokens
          secret:
            secretName: taktline-tokens
            defaultMode: 0440
        - name: tmp
          emptyDir:
            sizeLimit: 256Mi
